import type { Context } from "@/lib/context";
import type { MonthsQuery, RevenueMonth, RevenueReport } from "@/lib/contract/operator/reports";
import type { Columns } from "../csv";
import { monthsOf } from "../months";
import { readMovements, revenueMonth } from "./movements";

export async function readRevenueHistory(ctx: Context, query: MonthsQuery): Promise<RevenueReport> {
  const { currency, names } = monthsOf(ctx, query);
  const movements = await readMovements(ctx, currency);
  const months = names.map((month) => revenueMonth(movements, month));
  return { currency, includesVat: true, months };
}

export const REVENUE_COLUMNS: Columns<RevenueMonth> = {
  Month: (row) => row.month,
  "Start, with VAT": (row) => row.start.toFixed(2),
  New: (row) => row.new.toFixed(2),
  Expansion: (row) => row.expansion.toFixed(2),
  Reactivation: (row) => row.reactivation.toFixed(2),
  Contraction: (row) => row.contraction.toFixed(2),
  Churn: (row) => row.churn.toFixed(2),
  "End, with VAT": (row) => row.end.toFixed(2),
};
