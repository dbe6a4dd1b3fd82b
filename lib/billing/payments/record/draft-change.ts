import type { Books } from "@/lib/billing/books/books";
import { findMethod } from "@/lib/billing/methods/save";
import { applyChange, priceChange } from "@/lib/billing/subscriptions/change";
import { creditUnusedTime } from "@/lib/billing/subscriptions/periods";
import { scheduleChange } from "@/lib/billing/subscriptions/schedule";
import { findGateway } from "@/lib/context";
import type { UpgradeRequest } from "@/lib/contract/change";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { describeTerms } from "@/lib/pricing/catalog";
import { formatMoney, type Minor, toMajor, toMinor } from "@/lib/pricing/money";
import { type Draft, refuseIfBlocked, type Source } from "./record";

/** A change that cost nothing, and so is already made or scheduled. */
export interface FreeChange {
  /** The message for the payer, when it waits for the period's end. */
  scheduled: string | null;
  replacesScheduled: boolean;
}

/** Prices a change of plan, seats or cycle. One that costs money applies only once it is paid. */
export async function draftChange(
  books: Books,
  request: UpgradeRequest,
): Promise<Draft | FreeChange> {
  const { subscription, terms, quote, scheduled, replacesScheduled } = priceChange(books, request);
  const source = await findSource(books, request, quote.amountDue);
  if (scheduled)
    return { scheduled: scheduleChange(books, subscription, terms), replacesScheduled };
  if (quote.newCharge <= quote.unusedCredit) {
    creditUnusedTime(
      books,
      quote.creditIssued,
      `Left over from a change to ${describeTerms(terms)}`,
    );
    applyChange(books, subscription, terms);
    return { scheduled: null, replacesScheduled };
  }
  const { id: subscriptionId, version } = subscription;
  const { lines, carried, creditApplied, amountDue } = quote;
  return {
    order: { purpose: "change", terms, subscriptionId, version, lines, carried, replacesScheduled },
    source,
    amount: amountDue,
    creditApplied,
  };
}

async function findSource(
  books: Books,
  request: UpgradeRequest,
  amountDue: Minor,
): Promise<Source> {
  const { customer } = books;
  const { paymentMethodId, expectedAmount } = request;
  const method = paymentMethodId ? await findMethod(books, paymentMethodId) : null;
  if (amountDue === 0) return { flow: "credit" };

  const due = formatMoney(amountDue, customer.currency);
  if (method) refuseIfBlocked(customer, { flow: "saved_card", method });
  if (expectedAmount !== undefined && amountDue > toMinor(expectedAmount)) {
    throw new Refusal("amount_changed", `${due} is due now. Check the preview and confirm again.`, {
      amountDueToday: toMajor(amountDue),
    });
  }
  if (method?.channel === "card") return { flow: "saved_card", method };
  const wayOut = findGateway(books.ctx, customer.currency)?.chargeCard
    ? "Name a saved card (M-Pesa cannot be charged for a change), top up credit first, or buy the new terms as a new period."
    : "Buy the new terms as a new period, or schedule the change for the period's end.";
  throw invalidField("paymentMethodId", `${due} is due. ${wayOut}`, "card_required");
}
