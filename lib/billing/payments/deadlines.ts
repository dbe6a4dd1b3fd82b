import type { Gateway } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import type { Job } from "@/lib/platform/queue/jobs";
import { addMs, DAY_MS, HOUR_MS, later, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";

/** How long the gateway may have no record of a payment before it counts as never made. */
const UNRECORDED_LIMIT_MS = 5 * MINUTE_MS;
/** How long it must have been saying so, since any one answer can be stale. */
const SHORTEST_DENIAL_MS = MINUTE_MS;
export const PROMPT_LIMIT_MS = 5 * MINUTE_MS;
/** Someone may be in the middle of paying just as a limit runs out. */
const AFTERWARDS_MS = 15 * MINUTE_MS;
/** How long the gateway may stay silent about a payment before the operator is told. */
export const SILENCE_LIMIT_MS = DAY_MS;

/** How long a payment may stay unpaid. */
export function unpaidLimitMs(
  payment: Pick<Payment, "flow" | "checkoutUrl">,
  gateway: Gateway,
): number {
  if (payment.flow === "prompt") return PROMPT_LIMIT_MS;
  if (payment.flow === "checkout") return gateway.checkoutLifetimeMs;
  const challenged = payment.checkoutUrl !== null;
  return challenged ? HOUR_MS : DAY_MS;
}

/** The age at which a payment that the gateway has no record of is given up. */
export function unrecordedLimitMs({ openedAt, deniedSince }: Payment): number {
  const deniedAtAge = deniedSince ? msBetween(openedAt, deniedSince) : 0;
  return Math.max(UNRECORDED_LIMIT_MS, deniedAtAge + SHORTEST_DENIAL_MS);
}

export function watchUntil(flow: Payment["flow"], openedAt: Date, gateway: Gateway): Date {
  return addMs(openedAt, unpaidLimitMs({ flow, checkoutUrl: null }, gateway) + AFTERWARDS_MS);
}

/** For a payment that is given up now and may yet be paid, however late the checks ran. */
export const watchAfterGivingUp = (payment: Payment, now: Date): Date =>
  later(payment.watchUntil ?? now, addMs(now, AFTERWARDS_MS));

/** The wait grows with the payment's age, but a check always falls on each deadline. */
export function nextCheckAt(payment: Payment, gateway: Gateway, now: Date): Date {
  const age = msBetween(payment.openedAt, now);
  // Nobody finishes a hosted page in two seconds, and most are settled by the payer's return.
  const wait = payment.flow === "checkout" ? Math.max(5000, age / 2) : Math.max(2000, age / 4);
  const deadlines = [unrecordedLimitMs(payment), unpaidLimitMs(payment, gateway)];
  const untilDeadlines = deadlines.map((limit) => limit - age).filter((ms) => ms > 0);
  return addMs(now, Math.ceil(Math.min(wait, HOUR_MS, ...untilDeadlines)));
}

export const checkJob = (reference: string, runAt?: Date): Job => ({
  task: "check_payment",
  payload: { reference },
  key: reference,
  runAt,
});

export const checkRefundsJob = (reference: string, runAt?: Date): Job => ({
  task: "check_refunds",
  payload: { reference },
  key: reference,
  runAt,
});
