import { availableCredit, type Customer, liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { methodLabel } from "@/lib/billing/methods/describe";
import { iso, linesView } from "@/lib/contract/format";
import type { SubscriptionState, SubscriptionView, TermsView } from "@/lib/contract/subscription";
import { describeTerms, nameOf, type PricedTerms } from "@/lib/pricing/catalog";
import { type Minor, toMajor } from "@/lib/pricing/money";
import { fundingLines } from "@/lib/pricing/proration";
import { dueAt, paidChange, type Subscription } from "@/lib/pricing/subscription";
import { paidThrough, paidTimeValue, renewalTerms } from "@/lib/pricing/subscription";
import { graceEnd, nextTryAt, suspensionEnd } from "@/lib/pricing/timeline";
import { actionNeeded, canCollect, carriedInLines, quoteRenewal } from "./next-renewal";
import { priceOutlook } from "./price-outlook";
import { preferredMethod, renewalMethod, timelineOf } from "@/lib/billing/books/default-method";
import { describeCoupon } from "@/lib/pricing/coupon";
import { priceLines } from "@/lib/pricing/period";

const termsView = (terms: PricedTerms): TermsView => ({
  plan: terms.plan,
  planName: nameOf(terms),
  seats: terms.seats,
  billingCycle: terms.cycle,
  amount: toMajor(terms.price),
  coupon: terms.discount
    ? { code: terms.discount.code, description: describeCoupon(terms.discount) }
    : null,
});

const FREE = {
  plan: "free",
  planName: "Free",
  seats: 0,
  billingCycle: null,
  amount: 0,
  coupon: null,
};

function scheduledChange(subscription: Subscription): SubscriptionState["scheduledChange"] {
  const paid = paidChange(subscription);
  const terms = paid ?? (subscription.scheduled && renewalTerms(subscription));
  if (!terms) return null;
  const effectiveAt = (paid?.start ?? paidThrough(subscription)).toISOString();
  return { ...termsView(terms), effectiveAt, paid: paid !== undefined };
}

export function subscriptionState(customer: Customer): SubscriptionState {
  const live = liveSubscription(customer);
  const current = live?.periods[0];
  const onHold = customer.heldAt !== null;
  const status = live && onHold ? "suspended" : (customer.subscription?.status ?? "active");
  return {
    id: customer.subscription?.id ?? null,
    ...(current ? termsView(current) : FREE),
    status,
    hasAccess: live !== null && status !== "suspended",
    currency: customer.currency,
    currentPeriodStart: iso(current?.start),
    currentPeriodEnd: iso(current?.end),
    paidThrough: iso(live && paidThrough(live)),
    trialEnd: iso(live?.trialEnd),
    cancelAtPeriodEnd: live?.cancelAtPeriodEnd ?? false,
    scheduledChange: live && scheduledChange(live),
    creditBalance: toMajor(availableCredit(customer)),
    onHold,
  };
}

function nextCharge(
  customer: Customer,
  subscription: Subscription,
): SubscriptionView["nextCharge"] {
  if (subscription.cancelAtPeriodEnd || subscription.suspendedAt || customer.heldAt) return null;
  const quote = quoteRenewal(customer, subscription);
  const method = renewalMethod(customer);
  const failure = method?.lastFailure ?? preferredMethod(customer)?.lastFailure ?? null;
  return {
    dueAt: dueAt(subscription).toISOString(),
    ...termsView(quote.terms),
    lines: linesView([
      ...priceLines(quote.terms, describeTerms(quote.terms)),
      ...carriedInLines(quote.carriedIn),
      ...fundingLines(quote),
    ]),
    creditApplied: toMajor(quote.creditApplied),
    amountDue: toMajor(quote.amountDue),
    methodLabel: method && methodLabel(method),
    needsAction: actionNeeded(customer, subscription),
    failureReason: subscription.status === "past_due" ? failure : null,
  };
}

function endsAt(subscription: Subscription): Date | null {
  if (subscription.endedAt) return subscription.endedAt;
  if (subscription.suspendedAt) return suspensionEnd(subscription.suspendedAt);
  return subscription.cancelAtPeriodEnd ? paidThrough(subscription) : null;
}

export function subscriptionView({ customer, now }: Snapshot, mpesaCap: Minor): SubscriptionView {
  const live = liveSubscription(customer);
  const due =
    live && !customer.heldAt && !live.suspendedAt && now >= dueAt(live)
      ? timelineOf(customer, live)
      : null;
  const collects =
    due && canCollect(customer, quoteRenewal(customer, due.subscription).amountDue, mpesaCap);
  const tryAt = collects ? nextTryAt(due) : null;
  // Before any try has failed, only a prompt that waits for the morning is worth naming.
  const willTry =
    live?.status === "past_due" || (tryAt && tryAt > now && customer.openCharges.length === 0);
  return {
    now: now.toISOString(),
    ...subscriptionState(customer),
    ...priceOutlook(customer, live, now),
    nextCharge: live && nextCharge(customer, live),
    graceEndsAt: due && live?.status === "past_due" ? iso(graceEnd(due)) : null,
    nextTryAt: willTry ? iso(tryAt) : null,
    endsAt: iso(customer.subscription && endsAt(customer.subscription)),
    unusedValue: live ? toMajor(paidTimeValue(live, now, "used", customer.currency)) : 0,
    openPayments: customer.openCharges.map(({ reference }) => reference),
    promptsEnabled: customer.promptsEnabled && !customer.paysByTransfer,
    testClock: iso(customer.testClock),
  };
}
