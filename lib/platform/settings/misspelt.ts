import { distance } from "fastest-levenshtein";
import { type Environment, VARIABLE_NAMES } from "./environment";

/** Without one of these, the app would quietly take another mode, key or database. */
const DECISIVE = /^(PAYSTACK_SECRET_KEY|MAYA_(PUBLIC|SECRET)_KEY|ENCRYPTION_KEY|DATABASE_URL)$/;
/** Other programs' variables that are a slip away from one of ours. */
const FOREIGN = /^(PAYSTACK_PUBLIC_KEY|npm_.*)$/;

export interface Misspelling {
  message: string;
  /** Starting anyway would do harm. */
  fatal: boolean;
}

const wordsOf = (name: string): string[] => name.toUpperCase().split(/[^A-Z\d]+/);

/** How far a name is from a setting's, or Infinity if it is no likely slip. */
function slip(name: string, setting: string): number {
  const [given, wanted] = [wordsOf(name), wordsOf(setting)];
  const letters = distance(given.join(""), wanted.join(""));
  // PORT and HOST are a letter away from too much.
  const allowed = setting.length < 8 ? -1 : 2;
  const lacksAWord =
    given.length >= 2 &&
    given.length === wanted.length - 1 &&
    given[0] === wanted[0] &&
    given.every((word) => wanted.includes(word));
  return letters <= allowed || lacksAWord ? letters : Infinity;
}

function likelySetting(name: string, value: string): string | undefined {
  if (/paystack/i.test(name) && /^\W*sk_live_/.test(value)) return "PAYSTACK_SECRET_KEY";
  return VARIABLE_NAMES.filter((setting) => slip(name, setting) < Infinity).sort(
    (a, b) => slip(name, a) - slip(name, b),
  )[0];
}

/** Variables that look like a setting which is itself unset. No value is ever shown. */
export function findMisspellings(env: Environment): Misspelling[] {
  const known = new Set<string>(VARIABLE_NAMES);
  return Object.entries(env).flatMap(([name, value]) => {
    if (!value?.trim() || known.has(name) || FOREIGN.test(name)) return [];
    const meant = likelySetting(name, value);
    if (!meant || env[meant]?.trim()) return [];
    const message = `${name} is not a setting. Did you mean ${meant}?`;
    return [{ message, fatal: DECISIVE.test(meant) }];
  });
}
