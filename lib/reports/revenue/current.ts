import type { Context } from "@/lib/context";
import { CURRENCIES, type Currency, type Minor, share, sum } from "@/lib/pricing/money";
import { SUBSCRIPTION_STATUSES } from "@/lib/pricing/subscription";

const STATES = [...SUBSCRIPTION_STATUSES, "never_subscribed"] as const;
type State = (typeof STATES)[number];

export interface Revenue {
  currency: Currency;
  /** Of active and past-due subscriptions, at the price of their current period, if paid. */
  monthly: Minor;
  yearly: Minor;
  /** The part of `monthly` that is cancelled for its period's end. */
  ending: Minor;
  counts: Record<State, number>;
}

interface Group {
  currency: Currency;
  state: State;
  ending: boolean | null;
  count: number;
  yearly: bigint | null;
}

const perYear = (groups: Group[]): Minor => sum(groups.map(({ yearly }) => Number(yearly)));
const perMonth = (groups: Group[]): Minor => share(perYear(groups), 1, 12, 1);

export async function readRevenue({ db }: Context): Promise<Revenue[]> {
  const groups = await db.$queryRaw<Group[]>`
    SELECT o.currency::text, s.cancel_at_period_end AS ending, count(*)::int AS count,
      CASE WHEN s.status <> 'cancelled' AND o.held_at IS NOT NULL THEN 'suspended'
        ELSE coalesce(s.status::text, 'never_subscribed') END AS state,
      (sum(period.price * CASE period.cycle WHEN 'monthly' THEN 12 ELSE 1 END)
        FILTER (WHERE NOT period.trial))::bigint AS yearly
    FROM organizations o
    LEFT JOIN subscriptions s ON s.id = o.subscription_id
    LEFT JOIN LATERAL (
      SELECT price, cycle, trial FROM periods WHERE subscription_id = s.id AND NOT closed
      ORDER BY starts_at LIMIT 1
    ) period ON true
    GROUP BY 1, 2, 4`;

  return CURRENCIES.map((currency) => {
    const inState = (...states: State[]): Group[] =>
      groups.filter((group) => group.currency === currency && states.includes(group.state));
    const paying = inState("active", "past_due");
    const counts = STATES.map((state) => [state, sum(inState(state).map(({ count }) => count))]);
    return {
      currency,
      monthly: perMonth(paying),
      yearly: perYear(paying),
      ending: perMonth(paying.filter(({ ending }) => ending)),
      counts: Object.fromEntries(counts) as Revenue["counts"],
    };
  });
}
