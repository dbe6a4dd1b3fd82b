import type { Context } from "@/lib/context";
import type { RevenueMonth } from "@/lib/contract/operator/reports";
import { type Currency, type Minor, share, sum, toMajor } from "@/lib/pricing/money";

const SIGNS = { new: 1, expansion: 1, reactivation: 1, contraction: -1, churn: -1 };
type Movement = keyof typeof SIGNS;

/** One month's movements, as yearly amounts. */
export type Movements = Record<Movement, Minor> & { month: string; net: Minor };

export const perMonth = (yearly: Minor): Minor => share(yearly, 1, 12, 1);
export const netOf = (months: Movements[]): Minor => sum(months.map(({ net }) => net));

/**
 * Every month in which something moved. A change adds what its month would show if it were the last,
 * less what the month showed before it, so that only the month's start and end count.
 */
export function readMovements(ctx: Context, currency: Currency): Promise<Movements[]> {
  return ctx.db.$queryRaw<Movements[]>`
    SELECT to_char(month, 'YYYY-MM') AS month, net::float8, new::float8, expansion::float8,
      reactivation::float8, churn::float8,
      (new + expansion + reactivation - churn - net)::float8 AS contraction
    FROM (
      SELECT month, sum(yearly - previous) AS net,
        coalesce(sum(yearly - previous) FILTER (WHERE NOT counted_before), 0) AS new,
        coalesce(sum(yearly - previous) FILTER (WHERE counted_before AND opening = 0), 0) AS reactivation,
        coalesce(sum(greatest(yearly, opening) - greatest(previous, opening))
          FILTER (WHERE opening > 0), 0) AS expansion,
        sum(CASE WHEN yearly = 0 THEN opening WHEN previous = 0 THEN -opening ELSE 0 END) AS churn
      FROM revenue_changes c
      LEFT JOIN organizations o ON o.id = c.organization_id AND o.test_clock IS NOT NULL
      WHERE c.currency = ${currency}::"Currency" AND c.at <= coalesce(o.test_clock, ${ctx.now()})
      GROUP BY month
    ) months`;
}

/** The running total is what gets rounded, so that a month adds up to the cent. */
export function revenueMonth(all: Movements[], month: string): RevenueMonth {
  const moved = all.find((each) => each.month === month);
  let yearly = netOf(all.filter((each) => each.month < month));
  const move = (movement: Movement): number => {
    const before = perMonth(yearly);
    yearly += SIGNS[movement] * (moved?.[movement] ?? 0);
    return toMajor(Math.abs(perMonth(yearly) - before));
  };
  return {
    month,
    start: toMajor(perMonth(yearly)),
    new: move("new"),
    expansion: move("expansion"),
    reactivation: move("reactivation"),
    contraction: move("contraction"),
    churn: move("churn"),
    end: toMajor(perMonth(yearly)),
  };
}
