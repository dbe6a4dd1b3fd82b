import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import type { Legs } from "@/lib/billing/books/ledger";
import { announce } from "@/lib/billing/subscriptions/announce";
import { endNow } from "@/lib/billing/subscriptions/cancel";
import { creditUnusedTime, setPeriods } from "@/lib/billing/subscriptions/periods";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { formatMoney, type Minor } from "@/lib/pricing/money";
import type { Period } from "@/lib/pricing/period";
import { closeGaps } from "@/lib/pricing/shorten";
import { paidThrough, paidTimeValue, type Subscription } from "@/lib/pricing/subscription";
import { planTakeBack, type TakeBack } from "./plan";
import { undoChange } from "./undo-change";

/** The operator who undoes a change forgives the days that were used on the larger plan. */
const forgivesUse = (refund: Pick<Refund, "source" | "undidChange">): boolean =>
  refund.undidChange && refund.source === "operator";

/** The account that bears the part of a refund which takes back neither credit nor time. */
export function remainderLeg(payment: Payment, refund: Refund, amount: Minor): Legs {
  if (payment.effect === "mismatch") return { suspense: amount };
  if (refund.goodwill || forgivesUse(refund)) return { goodwill: amount };
  return payment.effect === "one_off" ? { one_off_sales: amount } : { owed: amount };
}

/** The value that the organization gave up for a refund. */
export const valueTaken = ({ creditTaken, timeTaken, creditReturned }: Refund): Minor =>
  Number(creditTaken + timeTaken - creditReturned);

/** Takes back what the money bought, and books the refund as due to the payer. */
export async function takeBack(books: Books, payment: Payment, asked: Refund): Promise<Refund> {
  const plan = await planTakeBack(books, payment, asked);
  const undidChange = plan.undo !== undefined;
  const refund: Refund = {
    ...asked,
    undidChange,
    creditTaken: BigInt(plan.credit),
    creditReturned: BigInt(plan.creditReturned),
    timeTaken: BigInt(plan.time),
    owed: forgivesUse({ ...asked, undidChange }) ? 0n : BigInt(plan.used),
  };
  const amount = Number(refund.amount);
  books.post({
    kind: "take_back",
    description: `Reversal of: ${payment.description}`,
    paymentId: payment.id,
    refundId: refund.id,
    currency: payment.receivedCurrency ?? undefined,
    legs: {
      credit: plan.credit - plan.creditReturned,
      subscription_sales: plan.time,
      ...remainderLeg(payment, refund, amount - valueTaken(refund)),
      refunds_due: -amount,
    },
  });
  const subscription = liveSubscription(books.customer);
  if (subscription) await takeTime(books, subscription, plan, refund.endsSubscription);
  if (refund.owed > 0n) {
    await raiseFlag(books.tx, {
      kind: "owed",
      subject: refund.id,
      message: `${formatMoney(plan.used, payment.currency)} of a reversed payment was already used, and is booked as owed.`,
      organizationId: payment.organizationId,
      reference: payment.reference,
    });
  }
  return refund;
}

async function takeTime(
  books: Books,
  subscription: Subscription,
  { undo, shortened, time }: TakeBack,
  ends: boolean,
): Promise<void> {
  const dueBefore = paidThrough(subscription);
  if (undo) undoChange(books, subscription, undo);
  if (ends) return endWithRefund(books, subscription, undo ? 0 : time);
  if (shortened && time > 0) await keepOnly(books, subscription, shortened);
  const due = paidThrough(subscription);
  if (due < dueBefore) subscription.broughtForwardTo = due;
}

async function keepOnly(
  books: Books,
  subscription: Subscription,
  shortened: (Period | null)[],
): Promise<void> {
  const left = shortened.filter((period) => period !== null);
  const [current, ...ahead] = closeGaps(left, books.now);
  // With no time left it would renew at once, charging the card that was just refunded.
  if (!current) return endNow(books, subscription, "refunded");
  for (const [index, moved] of [current, ...ahead].entries()) {
    await followPeriod(books, subscription, left[index] ?? moved, moved);
  }
  setPeriods(books, subscription, [current, ...ahead]);
  announce(books, "subscription.shortened");
}

/** The payment that bought a period keeps naming that period's dates when it moves up. */
async function followPeriod(
  { tx, customer }: Books,
  { id }: Subscription,
  from: Period,
  to: Period,
): Promise<void> {
  if (to.start >= from.start) return;
  await tx.$executeRaw`
    UPDATE payments
    SET period_start = ${to.start}, period_end = period_end - (period_start - ${to.start}::timestamptz)
    WHERE organization_id = ${customer.id} AND subscription_id = ${id}
      AND purpose <> 'change' AND period_start = ${from.start}`;
}

/** Paid time that the refund does not cover goes to credit. */
function endWithRefund(books: Books, subscription: Subscription, covered: Minor): void {
  const left = paidTimeValue(subscription, books.now, "used", books.customer.currency) - covered;
  creditUnusedTime(books, Math.max(0, left), "Unused time on a subscription ended with a refund");
  endNow(books, subscription, "refunded");
}
