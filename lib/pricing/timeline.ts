import { addDays, atLocalHour, later, wallClock } from "./calendar";
import type { Currency } from "./money";
import { dueAt, paidThrough, renewalTerms, type Subscription } from "./subscription";

const REMINDER_DAYS = [7, 3, 1];
const YEARLY_NOTICE_DAYS = 14;
const TRY_DAYS = [0, 1, 3, 5, 7];
export const GRACE_DAYS = 7;
/** However far it is extended, grace ends before the unpaid period does. */
export const LONGEST_GRACE_DAYS = 27;
/** Counted from the end of an extension. */
const EXTRA_TRY_DAYS = [-2, 0];
const SUSPENDED_DAYS = 30;
const PROMPT_HOURS = { from: 8, until: 18 };

export interface Timeline {
  subscription: Subscription;
  currency: Currency;
  /** The renewal would be asked for by an M-Pesa prompt, which keeps to the daytime. */
  byPrompt: boolean;
  held: boolean;
}

export interface Step {
  kind: "turn" | "remind" | "collect" | "suspend" | "end";
  at: Date;
}

export function isDaytime(instant: Date, currency: Currency): boolean {
  const hour = wallClock(instant, currency).getUTCHours();
  return hour >= PROMPT_HOURS.from && hour < PROMPT_HOURS.until;
}

/** Where tries and grace count from: the due time, unless the seller's trouble has put them off. */
export const graceStart = (subscription: Subscription): Date =>
  later(dueAt(subscription), subscription.graceFrom ?? dueAt(subscription));

function graceAfter(start: Date, { graceExtendedTo }: Subscription): Date {
  return later(addDays(start, GRACE_DAYS), graceExtendedTo ?? start);
}

function tryTimes({ subscription, currency, byPrompt }: Timeline): Date[] {
  const due = graceStart(subscription);
  const { graceExtendedTo: extendedTo } = subscription;
  const extra = extendedTo ? EXTRA_TRY_DAYS.map((days) => addDays(extendedTo, days)) : [];
  const times = [
    ...TRY_DAYS.map((days) => addDays(due, days)),
    ...extra.filter((time) => time >= addDays(due, GRACE_DAYS + 1)),
  ];
  if (!byPrompt || isDaytime(due, currency)) return times;
  const mornings = times.map((time) => atLocalHour(time, PROMPT_HOURS.from, currency));
  return [due, ...mornings.filter((morning) => morning > due)];
}

/** The due time, or the morning after it when a prompt would come at night. */
export function firstTryAt(timeline: Timeline): Date {
  const due = dueAt(timeline.subscription);
  const waits = timeline.byPrompt && !isDaytime(due, timeline.currency);
  return (waits && tryTimes(timeline)[1]) || due;
}

export function nextTryAt(timeline: Timeline): Date | null {
  const { subscription, currency, byPrompt } = timeline;
  const { handledThrough } = subscription;
  const next = tryTimes(timeline).find((time) => time > handledThrough) ?? null;
  if (!next || !byPrompt || handledThrough < graceStart(subscription)) return next;
  if (isDaytime(handledThrough, currency)) return next;
  // The last try slipped into the night, when no prompt goes out, so it is made up for at dawn.
  const morning = atLocalHour(handledThrough, PROMPT_HOURS.from, currency);
  return morning > handledThrough ? morning : addDays(morning, 1);
}

/** The grace period's end, or the last try if that comes after it. */
export function graceEnd(timeline: Timeline): Date {
  const { subscription } = timeline;
  return tryTimes(timeline).reduce(later, graceAfter(graceStart(subscription), subscription));
}

export const suspensionEnd = (suspendedAt: Date): Date => addDays(suspendedAt, SUSPENDED_DAYS);

/**
 * Where a period paid for now begins. A missed period keeps its dates while access lasted; the
 * extra day lets the last try be answered. After that it starts now, so no gap is ever billed.
 */
export function renewalStart(subscription: Subscription, now: Date): Date {
  const due = dueAt(subscription);
  const lapsed =
    subscription.status === "suspended" || now > addDays(graceAfter(due, subscription), 1);
  return lapsed ? now : due;
}

export function reminderTimes(subscription: Subscription): {
  yearlyNotice: Date | null;
  reminders: Date[];
} {
  const before = (days: number): Date => addDays(paidThrough(subscription), -days);
  const yearly = renewalTerms(subscription).cycle === "yearly";
  return {
    yearlyNotice: yearly ? before(YEARLY_NOTICE_DAYS) : null,
    reminders: REMINDER_DAYS.map(before),
  };
}

/** The next thing that must happen to a subscription by itself. */
export function nextStep(timeline: Timeline): Step | null {
  const { subscription, held } = timeline;
  if (subscription.status === "cancelled") return null;
  const turn: Step = { kind: "turn", at: subscription.periods[0].end };
  if (subscription.periods.length > 1 || subscription.cancelAtPeriodEnd) return turn;
  if (held) return null;
  if (subscription.suspendedAt) return { kind: "end", at: suspensionEnd(subscription.suspendedAt) };

  const { yearlyNotice, reminders } = reminderTimes(subscription);
  const reminder = [...(yearlyNotice ? [yearlyNotice] : []), ...reminders].find(
    (time) => time > subscription.handledThrough,
  );
  if (reminder) return { kind: "remind", at: reminder };
  const nextTry = nextTryAt(timeline);
  return nextTry ? { kind: "collect", at: nextTry } : { kind: "suspend", at: graceEnd(timeline) };
}
