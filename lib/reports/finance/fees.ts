import type { Context } from "@/lib/context";
import type { FeeReport, FeeRow } from "@/lib/contract/operator/finance";
import type { MonthsQuery } from "@/lib/contract/operator/reports";
import { sum, toMajor } from "@/lib/pricing/money";
import type { Columns } from "../csv";
import { localMonth, monthsOf } from "../months";

/** A row for each month and each account that fees came out of. */
export async function readFees(ctx: Context, query: MonthsQuery): Promise<FeeReport> {
  const { currency, start, end } = monthsOf(ctx, query);
  const rows = await ctx.db.$queryRaw<FeeRow[]>`
    SELECT ${localMonth("created_at", currency)} AS month, account, count(*)::int AS count,
      -sum(amount)::float8 AS fees
    FROM ledger_entries
    WHERE kind = 'fee' AND account <> 'fees' AND currency = ${currency}
      AND created_at >= ${start} AND created_at < ${end}
    GROUP BY 1, 2 ORDER BY 1, 2`;
  return {
    currency,
    total: toMajor(sum(rows.map(({ fees }) => fees))),
    months: rows.map((row) => ({ ...row, fees: toMajor(row.fees) })),
  };
}

export const FEE_COLUMNS: Columns<FeeRow> = {
  Month: (row) => row.month,
  "Taken from": (row) => row.account,
  Count: (row) => row.count,
  Fees: (row) => row.fees.toFixed(2),
};
