import type { Context } from "@/lib/context";
import { CUSTOMER_STATES, type CustomerState } from "@/lib/contract/operator/reports";
import { CURRENCIES, type Currency, type Minor, sum } from "@/lib/pricing/money";
import { type Movements, netOf, perMonth, readMovements } from "./movements";

export interface Revenue {
  currency: Currency;
  /** Of active and past-due subscriptions, at the price of their current period, if paid. */
  monthly: Minor;
  yearly: Minor;
  /** The part of `monthly` that is cancelled for its period's end. */
  ending: Minor;
  counts: Record<CustomerState, number>;
  /** What `yearly` is the sum of. */
  movements: Movements[];
}

interface Group {
  state: CustomerState;
  count: number;
  ending: Minor | null;
}

/** Most subscriptions are simply active, so only the others are joined. */
function countByState(ctx: Context, currency: Currency): Promise<Group[]> {
  const now = ctx.now();
  return ctx.db.$queryRaw<Group[]>`
    SELECT count(*)::int AS count,
      CASE WHEN o.subscription_id IS NULL THEN 'never_subscribed'
        WHEN s.status IS DISTINCT FROM 'cancelled' AND o.held_at IS NOT NULL THEN 'suspended'
        ELSE coalesce(s.status::text, 'active') END AS state,
      sum(CASE WHEN s.cancel_at_period_end AND s.status <> 'cancelled' THEN (
        SELECT yearly FROM revenue_changes
        WHERE organization_id = o.id AND at <= coalesce(o.test_clock, ${now})
        ORDER BY at DESC LIMIT 1
      ) END)::float8 AS ending
    FROM organizations o LEFT JOIN subscriptions s
      ON s.id = o.subscription_id AND (s.status <> 'active' OR s.cancel_at_period_end)
    WHERE o.currency = ${currency}::"Currency"
    GROUP BY 2`;
}

export async function readRevenueIn(ctx: Context, currency: Currency): Promise<Revenue> {
  const [movements, groups] = await Promise.all([
    readMovements(ctx, currency),
    countByState(ctx, currency),
  ]);
  const counts = CUSTOMER_STATES.map((state) => [
    state,
    groups.find((group) => group.state === state)?.count ?? 0,
  ]);
  return {
    currency,
    monthly: perMonth(netOf(movements)),
    yearly: netOf(movements),
    ending: perMonth(sum(groups.map(({ ending }) => ending ?? 0))),
    counts: Object.fromEntries(counts) as Revenue["counts"],
    movements,
  };
}

export const readRevenue = (ctx: Context): Promise<Revenue[]> =>
  Promise.all(CURRENCIES.map((currency) => readRevenueIn(ctx, currency)));
