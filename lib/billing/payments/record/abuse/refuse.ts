import type { Books } from "@/lib/billing/books/books";
import { limitsAreOff, tooMany } from "@/lib/identity/limits";
import type { Payment, PaymentAttempt } from "@/lib/platform/db/generated/client";
import { insertRows, writeTogether } from "@/lib/platform/db/writes";
import { DAY_MS, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";
import { isAutomatic } from "../order";
import { declinedCheckouts, talliesOf, type Tally } from "./allowances";
import { describeAttempt, type PastAttempt } from "./attempts";

/** A small part of what any gateway allows, so that no one caller makes the others wait. */
const PAYMENTS_A_MINUTE = 60;

const PROMPTS_TO_A_NUMBER = [
  { most: 15, withinMs: DAY_MS },
  { most: 5, withinMs: 15 * MINUTE_MS },
];

const FROM = {
  person: "from your account",
  link: "through this link",
  network: "from your network",
};

interface Rule {
  /** Newest first. */
  counted: PastAttempt[];
  most: number;
  withinMs: number;
  what: string;
  advice?: string;
}

/** Counts a payment that somebody is starting at a gateway, and refuses it if it is one too many. */
export async function refuseIfAbusive(books: Books, payment: Payment): Promise<void> {
  const { ctx, tx } = books;
  if (limitsAreOff(ctx) || isAutomatic(payment) || payment.flow === "credit") return;
  const { attempt, past } = await describeAttempt(books, payment);
  const rules: Rule[] = [
    ...talliesOf(attempt, past).flatMap((tally) => rulesForParty(attempt, tally)),
    ...rulesForNumber(attempt, past),
    {
      counted: past.filter(({ personId }) => personId === attempt.personId),
      most: PAYMENTS_A_MINUTE,
      withinMs: MINUTE_MS,
      what: "payments at once",
    },
  ];
  for (const { counted, most, withinMs, what, advice } of rules) {
    const oldest = counted[most - 1];
    const waitMs = oldest ? withinMs - msBetween(oldest.openedAt, attempt.openedAt) : 0;
    if (waitMs > 0) throw tooMany(what, waitMs, advice);
  }
  await writeTogether(tx, [insertRows("payment_attempts", [attempt])]);
}

function rulesForParty(attempt: PaymentAttempt, tally: Tally): Rule[] {
  const { party, allowance, attempts, advice } = tally;
  const rule = (what: string, counted: PastAttempt[], most: number): Rule => ({
    counted,
    most,
    withinMs: allowance.withinMs,
    what: `${what} ${FROM[party]}`,
    advice,
  });
  if (attempt.flow === "checkout") {
    const unpaid = attempts.filter(({ flow, unpaid }) => flow === "checkout" && unpaid);
    return [
      rule("declined cards", declinedCheckouts(tally), allowance.declinedCheckouts),
      rule("unpaid checkouts", unpaid, allowance.unpaidCheckouts),
    ];
  }
  if (attempt.flow !== "prompt" || (attempt.ownNumber && !allowance.everyNumber)) return [];
  const prompts = attempts.filter(
    ({ phone, unpaid, ownNumber }) => phone && (allowance.everyNumber || (unpaid && !ownNumber)),
  );
  const phones = prompts.map(({ phone }) => phone);
  if (phones.includes(attempt.phone)) return [];
  const latestToEach = prompts.filter(({ phone }, place) => phones.indexOf(phone) === place);
  return [rule("different M-Pesa numbers", latestToEach, allowance.numbers)];
}

/** Spares a phone from pestering, without letting the pest lock its owner out. */
function rulesForNumber(attempt: PaymentAttempt, past: PastAttempt[]): Rule[] {
  if (attempt.flow !== "prompt") return [];
  const prompts = past.filter(({ phone, unpaid }) => unpaid && phone === attempt.phone);
  return PROMPTS_TO_A_NUMBER.map(({ most, withinMs }) => {
    const recent = prompts.filter(
      ({ openedAt }) => msBetween(openedAt, attempt.openedAt) < withinMs,
    );
    const counted = countingAgainst(attempt, recent);
    return {
      counted,
      most,
      withinMs,
      what: "unpaid prompts to this number",
      advice: "pay by card",
    };
  });
}

function countingAgainst(attempt: PaymentAttempt, prompts: PastAttempt[]): PastAttempt[] {
  const mine = prompts.filter(({ personId }) => personId === attempt.personId);
  // Whoever holds a pay link is not its maker, and must not use up the maker's own number.
  if (attempt.ownNumber) return mine.filter(({ linkId }) => !linkId === !attempt.linkId);
  const all = prompts.filter(({ trusted }) => trusted || !attempt.trusted);
  const others = new Set(all.map(({ personId }) => personId));
  others.delete(attempt.personId);
  return others.size > 1 ? all : mine;
}
