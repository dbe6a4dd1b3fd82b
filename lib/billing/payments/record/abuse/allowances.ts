import { CONFIRM_TO_RAISE } from "@/lib/identity/person";
import type { PaymentAttempt } from "@/lib/platform/db/generated/client";
import { DAY_MS, HOUR_MS } from "@/lib/pricing/calendar";
import type { PastAttempt } from "./attempts";

/** How much may be tried within a span of time. See docs/integrating/limits.md. */
export interface Allowance {
  withinMs: number;
  numbers: number;
  /** Whether a number that paid counts among them. */
  everyNumber: boolean;
  unpaidCheckouts: number;
  declinedCheckouts: number;
}

/** Enough for an accountant who pays for twenty firms on one day, with a mistake at each. */
const TRUSTED: Allowance = {
  withinMs: DAY_MS,
  numbers: 45,
  everyNumber: false,
  unpaidCheckouts: 60,
  declinedCheckouts: 30,
};

const UNPROVED: Allowance = {
  withinMs: DAY_MS,
  numbers: 5,
  everyNumber: true,
  unpaidCheckouts: 20,
  declinedCheckouts: 10,
};

/** Accounts cost nothing to make either. */
const NETWORK: Allowance = {
  withinMs: HOUR_MS,
  numbers: 60,
  everyNumber: false,
  unpaidCheckouts: 120,
  declinedCheckouts: 50,
};

/** One party that an attempt is counted against, and what it has tried so far. */
export interface Tally {
  party: "person" | "link" | "network";
  id: string;
  allowance: Allowance;
  attempts: PastAttempt[];
  /** What to do instead of waiting. */
  advice?: string;
}

/** A pay link is held to its own allowance and to its maker's, so it can neither add to that nor drain it. */
export function talliesOf(attempt: PaymentAttempt, past: PastAttempt[]): Tally[] {
  const { personId, trusted, linkId, network } = attempt;
  const tally = (party: Tally["party"], id: string, allowance: Allowance): Tally => {
    const key = ({ person: "personId", link: "linkId", network: "network" } as const)[party];
    return { party, id, allowance, attempts: past.filter((each) => each[key] === id) };
  };
  const advice = trusted || linkId ? undefined : CONFIRM_TO_RAISE;
  return [
    { ...tally("person", personId, trusted ? TRUSTED : UNPROVED), advice },
    ...(linkId ? [tally("link", linkId, UNPROVED)] : []),
    ...(network ? [tally("network", network, NETWORK)] : []),
  ];
}

export const declinedCheckouts = ({ attempts }: Tally): PastAttempt[] =>
  attempts.filter(({ flow, declined }) => flow === "checkout" && declined);
