import { type Account, availableCredit, liveSubscription, timelineOf } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { iso, linesView } from "@/lib/contract/format";
import type { SubscriptionState, SubscriptionView, TermsView } from "@/lib/contract/subscription";
import { methodLabel } from "@/lib/billing/methods/describe";
import { type PricedTerms, describeTerms } from "@/lib/pricing/catalog";
import { type Minor, toMajor } from "@/lib/pricing/money";
import { fundingLines } from "@/lib/pricing/proration";
import { type Subscription, dueAt, paidChange } from "@/lib/pricing/subscription";
import { paidThrough, paidTimeValue } from "@/lib/pricing/subscription";
import { graceEnd, nextTryAt, suspensionEnd } from "@/lib/pricing/timeline";
import { actionNeeded, canCollect, carriedInLines, quoteRenewal } from "./next-renewal";

const termsView = ({ plan, seats, cycle, price }: PricedTerms): TermsView => ({
  plan,
  seats,
  billingCycle: cycle,
  amount: toMajor(price),
});

function scheduledChange(subscription: Subscription): SubscriptionState["scheduledChange"] {
  const paid = paidChange(subscription);
  const terms = paid ?? subscription.scheduled;
  if (!terms) return null;
  const effectiveAt = (paid?.start ?? paidThrough(subscription)).toISOString();
  return { ...termsView(terms), effectiveAt, paid: paid !== undefined };
}

export function subscriptionState(account: Account): SubscriptionState {
  const live = liveSubscription(account);
  const current = live?.periods[0];
  const onHold = account.heldAt !== null;
  const status = live && onHold ? "suspended" : (account.subscription?.status ?? "active");
  return {
    id: account.subscription?.id ?? null,
    ...(current ? termsView(current) : { plan: "free", seats: 0, billingCycle: null, amount: 0 }),
    status,
    hasAccess: live !== null && status !== "suspended",
    currency: account.currency,
    currentPeriodStart: iso(current?.start),
    currentPeriodEnd: iso(current?.end),
    paidThrough: iso(live && paidThrough(live)),
    trialEnd: iso(live?.trialEnd),
    cancelAtPeriodEnd: live?.cancelAtPeriodEnd ?? false,
    scheduledChange: live && scheduledChange(live),
    creditBalance: toMajor(availableCredit(account)),
    onHold,
  };
}

function nextCharge(account: Account, subscription: Subscription): SubscriptionView["nextCharge"] {
  if (subscription.cancelAtPeriodEnd || subscription.suspendedAt || account.heldAt) return null;
  const quote = quoteRenewal(account, subscription);
  return {
    ...termsView(quote.terms),
    dueAt: dueAt(subscription).toISOString(),
    lines: linesView([
      { description: describeTerms(quote.terms), amount: quote.terms.price },
      ...carriedInLines(quote.carriedIn),
      ...fundingLines(quote),
    ]),
    creditApplied: toMajor(quote.creditApplied),
    amountDue: toMajor(quote.amountDue),
    methodLabel: account.defaultMethod && methodLabel(account.defaultMethod),
    needsAction: actionNeeded(account, subscription),
  };
}

function endsAt(subscription: Subscription): Date | null {
  if (subscription.endedAt) return subscription.endedAt;
  if (subscription.suspendedAt) return suspensionEnd(subscription.suspendedAt);
  return subscription.cancelAtPeriodEnd ? paidThrough(subscription) : null;
}

export function subscriptionView({ account, now }: Snapshot, mpesaCap: Minor): SubscriptionView {
  const live = liveSubscription(account);
  const overdue = live?.status === "past_due" && !account.heldAt ? timelineOf(account, live) : null;
  const willRetry =
    overdue && canCollect(account, quoteRenewal(account, overdue.subscription).amountDue, mpesaCap);
  return {
    ...subscriptionState(account),
    nextCharge: live && nextCharge(account, live),
    graceEndsAt: iso(overdue && graceEnd(overdue)),
    nextTryAt: willRetry ? iso(nextTryAt(overdue)) : null,
    endsAt: iso(account.subscription && endsAt(account.subscription)),
    unusedValue: live ? toMajor(paidTimeValue(live, now, "used", account.currency)) : 0,
    openPayments: account.openCharges.map(({ reference }) => reference),
    promptsEnabled: account.promptsEnabled,
    now: now.toISOString(),
    testClock: iso(account.testClock),
  };
}
