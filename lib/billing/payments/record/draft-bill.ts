import { type Bill, changeBill, priceBill } from "@/lib/billing/bills/price";
import type { Books } from "@/lib/billing/books/books";
import { findMethod } from "@/lib/billing/methods/save";
import { applyChange, priceChange } from "@/lib/billing/subscriptions/change";
import { requireLive } from "@/lib/billing/subscriptions/guards";
import { creditUnusedTime } from "@/lib/billing/subscriptions/periods";
import { scheduleChange } from "@/lib/billing/subscriptions/schedule";
import type { CheckoutOptions, CheckoutRequest } from "@/lib/contract/bills";
import { changeTarget, type UpgradeRequest } from "@/lib/contract/change";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { type Coupon, describeTerms, type Terms } from "@/lib/pricing/catalog";
import { formatMoney, toMajor, toMinor } from "@/lib/pricing/money";
import { paidThrough } from "@/lib/pricing/subscription";
import type { SubscriptionOrder } from "./order";
import type { Draft } from "./record";
import { checkReturnUrl } from "./return-url";
import { findSource, refuseIfBlocked, refuseIfCardMayHavePaid, type Source } from "./source";
import { vet } from "./vet";

/** A change that cost nothing, and so is already made or scheduled. */
export interface FreeChange {
  terms: Terms;
  /** The message for the payer, when it waits for the period's end. */
  scheduled: string | null;
  replacesScheduled: boolean;
}

function orderFor({ customer }: Books, bill: Bill): SubscriptionOrder {
  const { terms, carried, carriedIn, lines, change } = bill;
  if (bill.for === "purchase") return { purpose: "purchase", terms, carried };
  const live = requireLive(customer);
  const quoted = { terms, carried, subscriptionId: live.id, version: live.version };
  if (!change)
    return { ...quoted, purpose: "renewal", carriedIn, after: paidThrough(live).toISOString() };
  return {
    ...quoted,
    purpose: "change",
    lines,
    replacesScheduled: change.replacesScheduled,
    coupon: change.coupon,
  };
}

/** The payment that settles a bill, but for where its money comes from. */
export function draftBill(
  books: Books,
  bill: Bill,
): Omit<Draft, "source"> & { order: SubscriptionOrder } {
  const { amountDue: amount, creditApplied, key: billKey } = bill;
  return { order: orderFor(books, bill), amount, creditApplied, billKey };
}

function applyIfFree(books: Books, { change, terms }: Bill): FreeChange | null {
  if (!change) return null;
  const { subscription, quote, replacesScheduled } = change;
  if (change.scheduled) {
    return { terms, scheduled: scheduleChange(books, subscription, terms), replacesScheduled };
  }
  if (quote.newCharge > quote.unusedCredit) return null;
  creditUnusedTime(books, quote.creditIssued, `Left over from a change to ${describeTerms(terms)}`);
  applyChange(books, subscription, terms, change.coupon);
  return { terms, scheduled: null, replacesScheduled };
}

function refuseIfDearer({ customer }: Books, { amountDue }: Bill, expected?: number): void {
  if (expected === undefined || amountDue <= toMinor(expected)) return;
  const due = formatMoney(amountDue, customer.currency);
  throw new Refusal("amount_changed", `${due} is due now. Check the preview and confirm again.`, {
    amountDueToday: toMajor(amountDue),
  });
}

function sourceFor(books: Books, bill: Bill, { payWith }: CheckoutOptions): Source {
  const named = payWith && findSource(books, payWith);
  if (bill.amountDue === 0) return { flow: "credit" };
  if (named && named.flow !== "credit") return named;
  const due = formatMoney(bill.amountDue, books.customer.currency);
  if (!named) throw invalidField("method", `${due} is due. Say how to pay it.`);
  throw new Refusal("insufficient_credit", `Credit leaves ${due} to pay. Choose another method.`);
}

/** Any bill, by any method. A change that costs money applies only once it is paid. */
export async function draftCheckout(
  books: Books,
  request: CheckoutRequest,
  coupon?: Coupon,
): Promise<Draft | FreeChange> {
  const returnUrl = checkReturnUrl(books.ctx, request.returnUrl);
  const bill = priceBill(books, request.bill, coupon);
  if (request.billId && request.billId !== bill.key) {
    throw new Refusal(
      "subscription_changed",
      "This bill has been paid or changed since it was shown. Nothing was charged; look at it again.",
    );
  }
  refuseIfCardMayHavePaid(books.customer, bill.key);
  refuseIfDearer(books, bill, request.expectedAmount);
  const source = sourceFor(books, bill, request);
  const free = applyIfFree(books, bill);
  if (free) return free;
  const draft = draftBill(books, bill);
  const makeDefault = request.makeDefault ?? (bill.for === "change" ? false : undefined);
  const order = { ...draft.order, byHand: true, makeDefault };
  return vet(books, { ...draft, order, source, returnUrl });
}

/** `POST /v1/billing/upgrade`: a change that only a saved card or credit may pay. */
export async function draftUpgrade(
  books: Books,
  request: UpgradeRequest,
): Promise<Draft | FreeChange> {
  const { customer } = books;
  const bill = changeBill(books, priceChange(books, changeTarget(request), "newPlan"));
  const method = request.paymentMethodId ? findMethod(books, request.paymentMethodId) : null;
  if (bill.amountDue === 0) {
    return applyIfFree(books, bill) ?? { ...draftBill(books, bill), source: { flow: "credit" } };
  }
  if (method) refuseIfBlocked(customer, { flow: "saved_card", method });
  refuseIfDearer(books, bill, request.expectedAmount);
  if (method?.channel === "card")
    return { ...draftBill(books, bill), source: { flow: "saved_card", method } };
  const due = formatMoney(bill.amountDue, customer.currency);
  const problem = `${due} is due. Name a saved card, or pay another way at POST /v1/billing/checkout.`;
  throw invalidField("paymentMethodId", problem, "card_required");
}
