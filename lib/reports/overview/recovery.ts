import type { Context } from "@/lib/context";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { type Currency, toMajor } from "@/lib/pricing/money";

type Recovery = OverviewReport["recovery"];
type Outcome = keyof Recovery;

/**
 * What became of the renewals that had an automatic try fail. Tries that the same payment followed,
 * or that none has, are one renewal. A failure on the seller's side is no try.
 */
export async function readRecovery(
  { db }: Context,
  currency: Currency,
  since: Date,
): Promise<Recovery> {
  const rows = await db.$queryRaw<(Recovery[Outcome] & { outcome: Outcome })[]>`
    WITH tries AS (
      SELECT "order" ->> 'subscriptionId' AS id, max(created_at) AS at, max(price) AS price
      FROM payments
      WHERE status = 'failed' AND purpose = 'renewal' AND created_at >= ${since}
        AND currency = ${currency}::"Currency" AND failure_code <> 'gateway_error'
        AND "order" -> 'byHand' IS DISTINCT FROM 'true'
      GROUP BY 1, "order" ->> 'version'
    ), renewals AS (
      SELECT id, max(price) AS price, (
        SELECT min(paid_at) FROM payments WHERE subscription_id = tries.id AND paid_at >= tries.at
      ) AS paid_at
      FROM tries GROUP BY 1, 3
    )
    SELECT count(*)::int AS count, sum(price)::float8 AS amount, CASE
        WHEN paid_at IS NOT NULL THEN 'recovered'
        WHEN (SELECT status FROM subscriptions s WHERE s.id = renewals.id) IN ('suspended', 'cancelled')
          THEN 'lost'
        ELSE 'open'
      END AS outcome
    FROM renewals GROUP BY 3`;
  const of = (outcome: Outcome): Recovery[Outcome] => {
    const row = rows.find((each) => each.outcome === outcome);
    return { count: row?.count ?? 0, amount: toMajor(row?.amount ?? 0) };
  };
  return { recovered: of("recovered"), open: of("open"), lost: of("lost") };
}
