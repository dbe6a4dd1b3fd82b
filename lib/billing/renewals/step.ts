import { type Account, liveSubscription, timelineOf } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import type { Snapshot } from "@/lib/billing/books/load";
import { methodLabel } from "@/lib/billing/methods/describe";
import { PROMPT_LIMIT_MS } from "@/lib/billing/payments/deadlines";
import { payFromCredit, renewalDraft } from "@/lib/billing/payments/record/draft-renewal";
import { type Recorded, blockingCharge, recordPayment, sourceOf } from "@/lib/billing/payments/record/record";
import { addDays, addMs, msBetween } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { type Subscription, dueAt } from "@/lib/pricing/subscription";
import { GRACE_DAYS, type Step, isDaytime, nextStep } from "@/lib/pricing/timeline";
import { endNow } from "@/lib/billing/subscriptions/cancel";
import { deferRenewal } from "@/lib/billing/subscriptions/hold";
import { actionNeeded, canCollect } from "@/lib/billing/subscriptions/next-renewal";
import { quoteRenewal, upcomingRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { markPastDue, reportUnpaid, suspend } from "@/lib/billing/subscriptions/overdue";

export type StepResult =
  /** Nothing is due. */
  | { kind: "idle" }
  /** Something is due, but an earlier charge is unresolved. Settling that wakes the worker. */
  | { kind: "waiting" }
  | { kind: "done" }
  /** The renewal needs the gateway, and this call has no turn there. */
  | { kind: "needs_turn"; currency: Currency }
  | { kind: "charge"; recorded: Recorded };

function dueStep({ account, now }: Snapshot): Step | null {
  const subscription = liveSubscription(account);
  const step = subscription && nextStep(timelineOf(account, subscription));
  return step && step.at <= now ? step : null;
}

/** Open charges that may yet pay for the renewal. A one-off prompt cannot. */
const contenders = (account: Account): Account["openCharges"] =>
  account.openCharges.filter(({ flow, purpose }) => flow === "saved_card" || purpose !== "one_off");

function mustWait({ account, now }: Snapshot): boolean {
  // Prompts expire in real time, so one that a test clock has left behind holds nothing up.
  return contenders(account).some(
    ({ flow, createdAt }) =>
      flow === "saved_card" || !account.testClock || msBetween(createdAt, now) < PROMPT_LIMIT_MS,
  );
}

/** Takes the one step that is due. Steps that were missed are passed over, never made up in a burst. */
export async function takeStep(books: Books, hasTurn: () => Promise<boolean>): Promise<StepResult> {
  const subscription = liveSubscription(books.account);
  const step = dueStep(books);
  if (!subscription || !step) return { kind: "idle" };
  if (step.kind === "remind" && books.now < dueAt(subscription)) {
    remind(books, subscription);
    return { kind: "done" };
  }
  if (mustWait(books)) return { kind: "waiting" };
  if (step.kind === "suspend") suspend(books, subscription);
  else if (step.kind === "end") endNow(books, subscription, "unpaid");
  else return collect(books, subscription, hasTurn);
  return { kind: "done" };
}

function remind(books: Books, subscription: Subscription): void {
  const { ctx, account } = books;
  subscription.handledThrough = books.now;
  const cause = actionNeeded(account, subscription);
  if (!cause) return;
  const { amountDue } = quoteRenewal(account, subscription);
  books.notify({
    kind: "renewal_reminder",
    renewal: upcomingRenewal(subscription),
    cause,
    methodLabel: account.defaultMethod && methodLabel(account.defaultMethod),
    willPrompt: cause === "mobile_money" && canCollect(account, amountDue, ctx.settings.mpesaCap),
  });
}

async function collect(
  books: Books,
  subscription: Subscription,
  hasTurn: () => Promise<boolean>,
): Promise<StepResult> {
  const { ctx, account, now } = books;
  const draft = renewalDraft(account, subscription);
  const source = account.defaultMethod && sourceOf(account.defaultMethod);
  const contested = contenders(account).length > 0;
  const chargeable =
    source !== null &&
    !contested &&
    !blockingCharge(account, source) &&
    draft.amount > 0 &&
    canCollect(account, draft.amount, ctx.settings.mpesaCap) &&
    (source.flow !== "prompt" || isDaytime(now, account.currency));
  if (chargeable && !(await hasTurn())) return { kind: "needs_turn", currency: account.currency };

  // After an outage longer than the grace period, the payer still gets all of theirs.
  const neverTried = subscription.handledThrough < dueAt(subscription);
  if (neverTried && now > addDays(dueAt(subscription), GRACE_DAYS)) deferRenewal(subscription, now);
  const handledBefore = neverTried ? addMs(dueAt(subscription), -1) : subscription.handledThrough;
  subscription.handledThrough = now;

  if (chargeable) {
    if (source.flow === "prompt") markPastDue(books, subscription);
    const order = { ...draft.order, handledBefore: handledBefore.toISOString() };
    return { kind: "charge", recorded: await recordPayment(books, { ...draft, order, source }) };
  }
  if (draft.amount === 0 && !contested) await payFromCredit(books, draft);
  else reportUnpaid(books, subscription, account.defaultMethod?.blockedReason ?? null);
  return { kind: "done" };
}
