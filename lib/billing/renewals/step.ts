import type { Books } from "@/lib/billing/books/books";
import { type Customer, liveSubscription } from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { chargeLane, type Lane } from "@/lib/billing/payments/call/pace";
import { PROMPT_LIMIT_MS } from "@/lib/billing/payments/deadlines";
import { settleFromCredit } from "@/lib/billing/payments/settle/settle";
import { endNow } from "@/lib/billing/subscriptions/cancel";
import { deferRenewal } from "@/lib/billing/subscriptions/hold";
import { canCollect, quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { reportUnpaid, suspend } from "@/lib/billing/subscriptions/overdue";
import { endTrouble, giveLastChance, inTrouble } from "@/lib/billing/subscriptions/trouble";
import { findGateway, gatewayFor } from "@/lib/context";
import { addDays, addMs, msBetween } from "@/lib/pricing/calendar";
import { dueAt, type Subscription } from "@/lib/pricing/subscription";
import { GRACE_DAYS, isDaytime, nextStep, type Step } from "@/lib/pricing/timeline";
import { priceBill } from "@/lib/billing/bills/price";
import { renewalMethod, timelineOf } from "@/lib/billing/books/default-method";
import { draftBill } from "@/lib/billing/payments/record/draft-bill";
import type { Draft } from "@/lib/billing/payments/record/record";
import { blockingCharge, sourceOf } from "@/lib/billing/payments/record/source";
import type { Probe } from "./probe";
import { remind } from "./remind";

export type StepResult =
  /** Nothing is due. */
  | { kind: "idle" }
  /** Something is due, but an earlier charge is unresolved. Settling that wakes the worker. */
  | { kind: "waiting" }
  | { kind: "done" }
  | { kind: "gateway_away" }
  /** The payer is about to be asked to pay, or suspended, and nothing shows that they can pay. */
  | ({ kind: "needs_probe" } & Probe)
  /** The renewal needs the gateway, and this call has no turn there. */
  | { kind: "needs_turn"; lane: Lane };

/** What has been arranged with the gateway, outside the lock. */
export interface Clearance {
  hasTurn(lane: Lane): Promise<boolean>;
  /** The gateway has just been seen to take payments. */
  probed: boolean;
}

function probeNeeded(books: Books, { probed }: Clearance, thorough: boolean): StepResult | null {
  const gateway = probed ? undefined : findGateway(books.ctx, books.customer.currency);
  return gateway ? { kind: "needs_probe", gateway, thorough } : null;
}

function dueStep({ customer, now }: Snapshot): Step | null {
  const subscription = liveSubscription(customer);
  const step = subscription && nextStep(timelineOf(customer, subscription));
  return step && step.at <= now ? step : null;
}

/** Open charges that may yet pay for the renewal. A one-off prompt cannot. */
const contenders = (customer: Customer): Customer["openCharges"] =>
  customer.openCharges.filter(
    ({ flow, purpose }) => flow === "saved_card" || purpose !== "one_off",
  );

function mustWait({ customer, now }: Snapshot): boolean {
  // Prompts expire in real time, so one that a test clock has left behind holds nothing up.
  return contenders(customer).some(
    ({ flow, createdAt }) =>
      flow === "saved_card" || !customer.testClock || msBetween(createdAt, now) < PROMPT_LIMIT_MS,
  );
}

/**
 * Takes the one step that is due, or says what to charge for it. Steps that were missed are passed
 * over, never made up in a burst.
 */
export async function takeStep(books: Books, clearance: Clearance): Promise<StepResult | Draft> {
  const subscription = liveSubscription(books.customer);
  const step = dueStep(books);
  if (!subscription || !step) return { kind: "idle" };
  if (step.kind === "remind" && books.now < dueAt(subscription)) {
    remind(books, subscription);
    return { kind: "done" };
  }
  if (mustWait(books)) return { kind: "waiting" };
  if (step.kind === "suspend") return endGrace(books, subscription, clearance);
  if (step.kind !== "end") return collect(books, subscription, clearance);
  endNow(books, subscription, "unpaid");
  return { kind: "done" };
}

function endGrace(books: Books, subscription: Subscription, clearance: Clearance): StepResult {
  const { ctx, customer, now } = books;
  const troubled = inTrouble(subscription);
  // A last try that the gateway declined is proof enough that it works.
  const { amountDue } = quoteRenewal(customer, subscription);
  const missedByNight =
    timelineOf(customer, subscription).byPrompt &&
    !isDaytime(subscription.handledThrough, customer.currency);
  const isProven =
    !troubled && !missedByNight && canCollect(customer, amountDue, ctx.settings.mpesaCap);
  const probe = isProven ? null : probeNeeded(books, clearance, true);
  if (probe) return probe;
  if (troubled) giveLastChance(subscription, now);
  else suspend(books, subscription);
  return { kind: "done" };
}

async function collect(
  books: Books,
  subscription: Subscription,
  clearance: Clearance,
): Promise<StepResult | Draft> {
  const { ctx, customer, now } = books;
  const draft = draftBill(books, priceBill(books, { for: "renewal" }));
  const method = renewalMethod(customer);
  const source = method && sourceOf(method);
  const contested = contenders(customer).length > 0;
  const collectable = draft.amount > 0 && canCollect(customer, draft.amount, ctx.settings.mpesaCap);
  const waitsForMorning =
    collectable && source?.flow === "prompt" && !isDaytime(now, customer.currency);
  const chargeable =
    source !== null &&
    collectable &&
    !waitsForMorning &&
    !contested &&
    !blockingCharge(customer, source);
  if (chargeable) {
    const lane = chargeLane(gatewayFor(ctx, customer.currency).id, source.flow);
    if (!(await clearance.hasTurn(lane))) return { kind: "needs_turn", lane };
  }
  const fromCredit = draft.amount === 0 && !contested;
  const mustAsk = !chargeable && !fromCredit && !waitsForMorning;
  if (mustAsk) {
    if (contested && inTrouble(subscription)) return { kind: "gateway_away" };
    const probe = probeNeeded(books, clearance, inTrouble(subscription));
    if (probe) return probe;
    endTrouble(subscription, now);
  }

  // After an outage longer than the grace period, the payer still gets all of theirs.
  const neverTried = subscription.handledThrough < dueAt(subscription);
  const neverTold = neverTried || subscription.status !== "past_due";
  if (neverTold && now > addDays(dueAt(subscription), GRACE_DAYS)) {
    if (inTrouble(subscription)) subscription.troubleSince = now;
    deferRenewal(subscription, now);
  }
  const handledBefore =
    subscription.handledThrough < dueAt(subscription)
      ? addMs(dueAt(subscription), -1)
      : subscription.handledThrough;
  subscription.handledThrough = now;

  if (chargeable) {
    const order = { ...draft.order, handledBefore: handledBefore.toISOString() };
    return { ...draft, order, source };
  }
  if (fromCredit) await settleFromCredit(books, draft);
  if (mustAsk) reportUnpaid(books, subscription, method?.blockedReason ?? null);
  return { kind: "done" };
}
