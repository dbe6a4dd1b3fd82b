import { hash, verify } from "@node-rs/argon2";
import { invalidField } from "@/lib/platform/errors";
import { whyGuessable } from "./guessable";

// Keyboards differ in how they compose an accented letter.
const normalize = (password: string): string => password.normalize("NFKC");

/** Argon2id, with the library's defaults: 19 MiB and two passes. */
export const hashPassword = (password: string): Promise<string> => hash(normalize(password));

/** For a password that a user is choosing. */
export async function hashNewPassword(password: string, email: string): Promise<string> {
  const reason = await whyGuessable(normalize(password), email);
  if (reason) throw invalidField("password", `${reason} Try a few unrelated words.`);
  return hashPassword(password);
}

/** Takes as long without a stored hash as with one, so that timing reveals no account. */
export async function matchesPassword(stored: string | null, typed: string): Promise<boolean> {
  if (stored) return verify(stored, normalize(typed));
  await hashPassword(typed);
  return false;
}
