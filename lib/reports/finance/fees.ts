import type { Context } from "@/lib/context";
import type { FeeReport, FeeRow } from "@/lib/contract/operator/finance";
import type { MonthsQuery } from "@/lib/contract/operator/reports";
import { sum, toMajor } from "@/lib/pricing/money";
import type { Columns } from "../csv";
import { localMonth, monthsOf } from "../months";

/** A row for each month and each service that charged in it. */
export async function readFees(ctx: Context, query: MonthsQuery): Promise<FeeReport> {
  const { currency, start, end } = monthsOf(ctx, query);
  const rows = await ctx.db.$queryRaw<FeeRow[]>`
    SELECT ${localMonth("e.created_at", currency)} AS month,
      coalesce(p.gateway::text, 'paybill') AS source, count(*)::int AS count, sum(e.amount)::float8 AS fees
    FROM ledger_entries e LEFT JOIN payments p ON p.id = e.payment_id
    WHERE account = 'fees' AND e.currency = ${currency}
      AND e.created_at >= ${start} AND e.created_at < ${end}
    GROUP BY 1, 2 ORDER BY 1, 2`;
  return {
    currency,
    total: toMajor(sum(rows.map(({ fees }) => fees))),
    months: rows.map((row) => ({ ...row, fees: toMajor(row.fees) })),
  };
}

export const FEE_COLUMNS: Columns<FeeRow> = {
  Month: (row) => row.month,
  "Charged by": (row) => row.source,
  Count: (row) => row.count,
  Fees: (row) => row.fees.toFixed(2),
};
