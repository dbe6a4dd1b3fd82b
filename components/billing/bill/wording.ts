import { formatFor } from "@/components/format";
import type { BillRequest, QuoteView } from "@/lib/contract/bills";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { PERIOD_NOUN } from "@/lib/pricing/catalog";
import { isChangeable } from "../terms";

export const isScheduled = (bill: BillRequest): boolean =>
  bill.for === "change" && bill.when === "period_end";

export function titleOf(bill: BillRequest, subscription: SubscriptionView): string {
  const { status } = subscription;
  if (bill.for === "change") return "Review the change";
  if (status === "suspended") return "Restore access";
  if (bill.for === "purchase" || status === "trial") return "Start your plan";
  return isChangeable(subscription) ? "Renew early" : "Pay the renewal";
}

/** The held coupon, if this bill would end it before its time. */
export function endedCoupon(
  { endsCoupon, periodStart }: QuoteView,
  { heldCoupon: held }: SubscriptionView,
): SubscriptionView["heldCoupon"] {
  return endsCoupon && held && (held.endsAt === null || held.endsAt > periodStart) ? held : null;
}

/** What paying a bill will do, beyond its summary. */
export function effectOf(
  bill: BillRequest,
  quote: QuoteView,
  subscription: SubscriptionView,
): string {
  const { status, cancelAtPeriodEnd, scheduledChange } = subscription;
  const { date, money } = formatFor(quote.currency);
  const [start, end] = [date(quote.periodStart), date(quote.periodEnd)];
  const price = `${money(quote.nextAmount)} a ${PERIOD_NOUN[quote.billingCycle]}`;
  // A coupon or a moved price may not last, so only the next renewal is promised.
  const varies = Boolean(quote.coupon ?? subscription.priceChange);
  const next = varies
    ? `The renewal on ${end} is ${money(quote.nextAmount)}.`
    : `From ${end} you pay ${price}.`;
  const credit =
    quote.creditIssued > 0 &&
    `${money(quote.creditIssued)} is left over from your current plan, and becomes credit.`;
  const sentences =
    bill.for === "change"
      ? [
          isScheduled(bill) && "Until then your plan stays as it is.",
          cancelAtPeriodEnd ? `Your plan still ends on ${end}.` : next,
          credit,
          scheduledChange && "This replaces the change that you had planned.",
        ]
      : [
          `It covers ${start} to ${end}.`,
          varies && next,
          status === "trial" && "You keep the rest of your trial.",
          status === "suspended" && "You do not pay for the days without access.",
          status === "past_due" && bill.for === "purchase" && "It settles the unpaid renewal.",
          credit,
          cancelAtPeriodEnd && "Your plan will no longer be cancelled.",
        ];
  return sentences.filter(Boolean).join(" ");
}
