import { isDeepStrictEqual } from "node:util";
import { Prisma } from "@/lib/platform/db/generated/client";
import { insertRows, updateRow, type Write, writeTogether } from "@/lib/platform/db/writes";
import { newId } from "@/lib/platform/ids";
import type { Job } from "@/lib/platform/queue/jobs";
import type { Period } from "@/lib/pricing/period";
import type { Subscription } from "@/lib/pricing/subscription";
import { nextStep } from "@/lib/pricing/timeline";
import type { Books } from "./books";
import type { Customer } from "./customer";
import { timelineOf } from "./default-method";

export function nextStepAt(customer: Customer): Date | null {
  return (
    customer.subscription && (nextStep(timelineOf(customer, customer.subscription))?.at ?? null)
  );
}

const advanceJob = (organizationId: string, runAt?: Date): Job => ({
  task: "advance_subscription",
  payload: { organizationId },
  key: organizationId,
  runAt,
});

/**
 * Gives the writes for what changed, and has the worker come back for the next step. Whatever must
 * first make room for them in a unique index is written at once.
 */
export async function subscriptionWrites(books: Books, before: Customer): Promise<Write[]> {
  const { tx, customer, replacedSubscription } = books;
  const { subscription } = customer;
  if (!subscription) return [];
  const stepAt = nextStepAt(customer);
  const stepMoved = !isDeepStrictEqual(stepAt, nextStepAt(before));
  if (stepAt && !books.ctx.actsInThePast) wakeWorker(books, before, stepAt, stepMoved);

  if (replacedSubscription) {
    await writeTogether(tx, await writesFor(books, replacedSubscription, before, null));
  }
  const changed = stepMoved || !isDeepStrictEqual(subscription, before.subscription);
  return changed ? writesFor(books, subscription, before, stepAt) : [];
}

function wakeWorker(books: Books, before: Customer, stepAt: Date, stepMoved: boolean): void {
  const { customer, now } = books;
  const chargeResolved = customer.openCharges.length < before.openCharges.length;
  const due = stepAt <= now;
  if (!stepMoved && !books.wakeAfter && !(due && chargeResolved)) return;
  if (due) books.jobs.push(advanceJob(customer.id, books.wakeAfter ?? undefined));
  else if (!customer.testClock) books.jobs.push(advanceJob(customer.id, stepAt));
}

async function writesFor(
  books: Books,
  { id, periods, scheduled, priceMove, ...fields }: Subscription,
  before: Customer,
  stepAt: Date | null,
): Promise<Write[]> {
  const stored = before.subscription?.id === id ? before.subscription : null;
  const data = {
    // Written as JSON by Postgres itself, so null needs no marker.
    priceMove: priceMove as Prisma.InputJsonObject,
    nextStepAt: stepAt,
    ...fields,
    scheduledPlan: scheduled?.plan ?? null,
    scheduledSeats: scheduled?.seats ?? null,
    scheduledCycle: scheduled?.cycle ?? null,
    scheduledPrice: scheduled?.price ?? null,
  };
  const made = { id, organizationId: before.id, createdAt: books.now };
  return [
    stored
      ? updateRow("subscriptions", id, data)
      : insertRows("subscriptions", [{ ...data, ...made }]),
    ...(await periodWrites(books, id, stored?.periods ?? [], periods)),
  ];
}

async function periodWrites(
  { tx }: Books,
  subscriptionId: string,
  before: readonly Period[],
  after: readonly Period[],
): Promise<Write[]> {
  const missingFrom = (others: readonly Period[]) => (period: Period) =>
    !others.some((other) => isDeepStrictEqual(other, period));
  const closedStarts = before.filter(missingFrom(after)).map(({ start }) => start.toISOString());
  const opened = after.filter(missingFrom(before));
  const open = insertRows(
    "periods",
    opened.map(({ start, end, planName, discount, ...period }) => ({
      id: newId("per"),
      ...period,
      discount: discount && { ...discount },
      trial: period.trial ?? false,
      subscriptionId,
      startsAt: start,
      endsAt: end,
    })),
  );
  if (closedStarts.length === 0) return [open];

  const close = Prisma.sql`
    UPDATE periods SET closed = true
    WHERE subscription_id = ${subscriptionId} AND NOT closed
      AND starts_at = ANY (${closedStarts}::timestamptz[])`;
  const reopensOne = opened.some(({ start }) => closedStarts.includes(start.toISOString()));
  if (!reopensOne) return [close, open];
  await writeTogether(tx, [close]);
  return [open];
}
