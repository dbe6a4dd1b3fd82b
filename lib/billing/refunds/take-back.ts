import type { Books } from "@/lib/billing/books/books";
import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import type { Legs } from "@/lib/billing/books/ledger";
import { announce } from "@/lib/billing/subscriptions/announce";
import { endNow } from "@/lib/billing/subscriptions/cancel";
import { creditUnusedTime, setPeriods } from "@/lib/billing/subscriptions/periods";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { formatMoney, type Minor } from "@/lib/pricing/money";
import { shorten } from "@/lib/pricing/shorten";
import { paidTimeValue, type Periods } from "@/lib/pricing/subscription";

export interface TakeBack {
  credit: Minor;
  time: Minor;
  /** What was already used up. */
  shortfall: Minor;
  /** What is left once `time` is taken; null for nothing. */
  periods: Periods | null;
}

const NOTHING: TakeBack = { credit: 0, time: 0, shortfall: 0, periods: null };

const boughtValue = ({ effect }: Payment): boolean =>
  effect === "credit" || effect === "subscription";

/** First the credit that the money became, then paid time from the end. */
export async function planTakeBack(
  books: Books,
  payment: Payment,
  amount: Minor,
): Promise<TakeBack> {
  if (!boughtValue(payment)) return NOTHING;
  const { customer, now } = books;
  const becameCredit = payment.effect === "credit" ? amount : await creditFromTime(books, payment);
  const credit = Math.min(amount, becameCredit, availableCredit(customer));
  const live = liveSubscription(customer);
  const { periods, taken } =
    live?.status === "active"
      ? shorten(live.periods, amount - credit, now, customer.currency)
      : { periods: null, taken: 0 };
  return { credit, time: taken, shortfall: amount - credit - taken, periods };
}

/** Goodwill takes nothing, unless it ends the subscription: then it pays for the time that is lost. */
function planGoodwill({ customer, now }: Books, payment: Payment, refund: Refund): TakeBack {
  const live = liveSubscription(customer);
  if (!live || !refund.endsSubscription || !boughtValue(payment)) return NOTHING;
  const lost = paidTimeValue(live, now, "used", customer.currency);
  return { ...NOTHING, time: Math.min(Number(refund.amount), lost) };
}

/**
 * Paid time that turned into credit since this payment. Credit that was topped up is left alone, and
 * so is the older time that this payment displaced.
 */
async function creditFromTime({ tx }: Books, payment: Payment): Promise<Minor> {
  const [row] = await tx.$queryRaw<{ amount: bigint }[]>`
    SELECT (
      SELECT coalesce(-sum(amount), 0) FROM ledger_entries
      WHERE organization_id = ${payment.organizationId} AND account = 'credit'
        AND (kind = 'refund_failed'
          OR kind = 'unused_time' AND payment_id IS DISTINCT FROM ${payment.id})
        AND id > (SELECT id FROM ledger_entries
          WHERE payment_id = ${payment.id} AND kind = 'payment' AND account = 'gateway')
    )::bigint - (
      SELECT coalesce(sum(credit_taken), 0) FROM refunds WHERE payment_id = ${payment.id}
    )::bigint AS amount`;
  return Math.max(0, Number(row?.amount));
}

/** The account that bears the part of a refund which takes back neither credit nor time. */
export function remainderLeg(payment: Payment, refund: Refund, amount: Minor): Legs {
  if (payment.effect === "mismatch") return { suspense: amount };
  if (refund.goodwill) return { goodwill: amount };
  return payment.effect === "one_off" ? { one_off_sales: amount } : { owed: amount };
}

/** Takes back what the money bought, and books the refund as due to the payer. */
export async function takeBack(books: Books, payment: Payment, refund: Refund): Promise<Refund> {
  const amount = Number(refund.amount);
  const plan = refund.goodwill
    ? planGoodwill(books, payment, refund)
    : await planTakeBack(books, payment, amount);
  books.post({
    kind: "take_back",
    description: `Reversal of: ${payment.description}`,
    paymentId: payment.id,
    refundId: refund.id,
    currency: payment.receivedCurrency ?? undefined,
    legs: {
      credit: plan.credit,
      subscription_sales: plan.time,
      ...remainderLeg(payment, refund, amount - plan.credit - plan.time),
      refunds_due: -amount,
    },
  });
  if (refund.endsSubscription) endWithRefund(books, plan.time);
  else if (plan.time > 0) takeTime(books, plan.periods);
  if (plan.shortfall > 0) {
    await raiseFlag(books.tx, {
      kind: "owed",
      subject: refund.id,
      message: `${formatMoney(plan.shortfall, payment.currency)} of a reversed payment was already used, and is booked as owed.`,
      organizationId: payment.organizationId,
      reference: payment.reference,
    });
  }
  return {
    ...refund,
    creditTaken: BigInt(plan.credit),
    timeTaken: BigInt(plan.time),
    owed: BigInt(plan.shortfall),
  };
}

function takeTime(books: Books, left: Periods | null): void {
  const subscription = liveSubscription(books.customer);
  if (!subscription) return;
  // With no time left it would renew at once, charging the card that was just refunded.
  if (!left) return endNow(books, subscription, "refunded");
  setPeriods(books, subscription, left);
  announce(books, "subscription.shortened");
}

/** Paid time that the refund does not cover goes to credit. */
function endWithRefund(books: Books, covered: Minor): void {
  const { customer, now } = books;
  const subscription = liveSubscription(customer);
  if (!subscription) return;
  const left = paidTimeValue(subscription, now, "used", customer.currency) - covered;
  creditUnusedTime(books, Math.max(0, left), "Unused time on a subscription ended with a refund");
  endNow(books, subscription, "refunded");
}
