import type { Context } from "@/lib/context";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { type Currency, toMajor } from "@/lib/pricing/money";

type Collected = OverviewReport["collected"];

/** Money that arrived, so nothing that credit paid for. */
export async function readCollected(
  { db }: Context,
  currency: Currency,
  since: Date,
): Promise<Collected> {
  const rows = await db.$queryRaw<Collected>`
    SELECT count(*)::int AS count, sum(received_amount)::float8 AS amount, CASE
        WHEN gateway IS NULL THEN method_label
        WHEN gateway = 'maya' THEN 'Maya'
        WHEN flow = 'prompt' OR starts_with(method_label, 'M-Pesa') THEN 'M-Pesa'
        ELSE 'Card'
      END AS method
    FROM payments
    WHERE paid_at >= ${since} AND currency = ${currency}::"Currency" AND received_amount > 0
    GROUP BY 3 ORDER BY 2 DESC, 3`;
  return rows.map((row) => ({ ...row, amount: toMajor(row.amount) }));
}
