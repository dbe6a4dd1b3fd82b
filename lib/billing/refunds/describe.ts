import type { Refund } from "@/lib/platform/db/generated/client";
import type { Standing } from "@/lib/platform/queue/reversal-notices";
import { formatDate } from "@/lib/pricing/calendar";
import { describeTerms } from "@/lib/pricing/catalog";
import { type Currency, formatMoney } from "@/lib/pricing/money";

// What the operator reads about a refund, at the command line and in the console alike.

/** `what` is the amount and the payment: "KES 500 of NI-…". */
export function describeOutcome(refund: Refund, what: string, dryRun?: boolean): string {
  if (dryRun) return `Dry run: nothing was sent or changed. This would refund ${what}.`;
  switch (refund.status) {
    case "failed":
      return `The refund of ${what} failed, and no money moved: ${refund.failureReason}`;
    case "requested":
      return [
        `The outcome is UNKNOWN: the gateway gave no clear answer to the refund of ${what}.`,
        "Do not send it again, here or in the gateway's dashboard. The worker will find out.",
      ].join("\n");
    case "pending":
      return `The gateway accepted the refund of ${what}. Its credit note follows when it is paid out.`;
    case "processed":
      return `Refunded ${what}.`;
  }
}

export function describeTaken(refund: Refund, currency: Currency): string[] {
  const money = (amount: bigint): string => formatMoney(Number(amount), currency);
  const { amount, creditTaken, timeTaken, creditReturned } = refund;
  if (!refund.undidChange) {
    return [`Taken back: ${money(creditTaken)} of credit and ${money(timeTaken)} of paid time.`];
  }
  const forgiven = amount + creditReturned - timeTaken;
  return [
    "Taken back: the change. The earlier plan and dates return.",
    ...(creditReturned > 0n ? [`Returned: ${money(creditReturned)} of credit that it spent.`] : []),
    ...(forgiven > 0n ? [`Goodwill: ${money(forgiven)} for the days already used.`] : []),
  ];
}

export function describeAfter({ subscription, credit }: Standing, currency: Currency): string {
  const plan = subscription
    ? `${describeTerms(subscription.terms)} through ${formatDate(new Date(subscription.paidThrough), currency)}`
    : "no subscription";
  return `Afterwards: ${plan}, and ${formatMoney(credit, currency)} of credit.`;
}

export function describeNextCharge({ nextCharge }: Standing, currency: Currency): string {
  if (!nextCharge) return "Next charge: none.";
  const { amountDue, dueAt, methodLabel, needsAction } = nextCharge;
  const how = needsAction
    ? `not charged automatically (${needsAction.replace("_", " ")})`
    : amountDue === 0
      ? "as credit covers the renewal"
      : `charged to ${methodLabel}`;
  const day = formatDate(new Date(dueAt), currency);
  return `Next charge: ${formatMoney(amountDue, currency)} on ${day}, ${how}.`;
}
