import { liveSubscription } from "@/lib/billing/books/customer";
import { transact } from "@/lib/billing/subscriptions/transact";
import { asOperator, type Context } from "@/lib/context";
import { enqueue } from "@/lib/platform/queue/jobs";
import { addDays } from "@/lib/pricing/calendar";
import { listPrice, type Plan, tierOf } from "@/lib/pricing/catalog";
import type { Currency } from "@/lib/pricing/money";
import { firstRenewalFrom, intendedTerms } from "@/lib/pricing/subscription";
import { readCatalog, requirePlans } from "./read";

const NOTICE_DAYS = 30;
const BATCH_SIZE = 1000;

/** Moves subscribers to today's price, in the background. Gives how many that is. */
export async function moveToTodaysPrice(
  ctx: Context,
  currency: Currency,
  { plan, dryRun }: { plan?: Plan; dryRun?: boolean } = {},
): Promise<number> {
  const catalog = await readCatalog(ctx.db, currency);
  if (plan) requirePlans([catalog], [plan], "plan");
  const rows = await ctx.db.$queryRaw<
    (Parameters<typeof listPrice>[1] & { id: string; sold: bigint })[]
  >`
    SELECT DISTINCT ON (o.id) o.id, coalesce(s.scheduled_plan, p.plan) AS plan,
      coalesce(s.scheduled_seats, p.seats) AS seats, coalesce(s.scheduled_cycle, p.cycle)::text AS cycle,
      coalesce((s.price_move ->> 'newRate')::bigint * coalesce(s.scheduled_seats, p.seats),
        s.scheduled_price, p.price + coalesce((p.discount ->> 'amount')::bigint, 0)) AS sold
    FROM organizations o JOIN subscriptions s ON s.id = o.subscription_id
      JOIN periods p ON p.subscription_id = s.id AND NOT p.closed
    WHERE o.currency = ${currency}::"Currency" AND s.status <> 'cancelled'
    ORDER BY o.id, p.starts_at DESC`;
  const due = rows.filter(
    (row) => (plan ?? row.plan) === row.plan && Number(row.sold) !== listPrice(catalog, row),
  );
  for (let from = 0; !dryRun && from < due.length; from += BATCH_SIZE) {
    const jobs = due.slice(from, from + BATCH_SIZE).map(({ id }) => ({
      task: "move_price" as const,
      payload: { organizationId: id },
      key: id,
    }));
    await enqueue(ctx.db, jobs);
  }
  return due.length;
}

/** Moves one subscriber, from their first renewal that is 30 days or more away, and tells them. */
export function movePrice(ctx: Context, organizationId: string): Promise<void> {
  return transact(ctx, asOperator(organizationId), (books) => {
    const { customer, now } = books;
    const live = liveSubscription(customer);
    if (!live) return;
    const terms = intendedTerms(live);
    const price = listPrice(customer.priceBook, terms);
    const [oldRate, newRate] = [terms.price / terms.seats, price / terms.seats];
    if (newRate === (live.priceMove?.newRate ?? oldRate)) return;
    const from = addDays(now, NOTICE_DAYS);
    const { plan, cycle, seats } = terms;
    const range = { fromSeats: tierOf(customer.priceBook, seats)?.fromSeats ?? 1, toSeats: seats };
    live.priceMove =
      newRate === oldRate
        ? null
        : { plan, cycle, ...range, oldRate, newRate, from: from.toISOString() };
    const firstAt = firstRenewalFrom(live, from, customer.currency).toISOString();
    books.notify({ kind: "price_moved", terms, newPrice: price, firstAt });
  });
}
