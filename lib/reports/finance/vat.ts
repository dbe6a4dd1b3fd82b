import type { Context } from "@/lib/context";
import type { VatMonth, VatReport } from "@/lib/contract/operator/finance";
import type { MonthsQuery } from "@/lib/contract/operator/reports";
import { type Minor, toMajor } from "@/lib/pricing/money";
import type { Columns } from "../csv";
import { localMonth, monthsOf } from "../months";

type Sums = { count: number; taxable: Minor; untaxed: Minor; vat: Minor };

const NONE: Sums = { count: 0, taxable: 0, untaxed: 0, vat: 0 };

/** Adds up what the documents show. A credit note counts in its own month, not its invoice's. */
export async function readVat(ctx: Context, query: MonthsQuery): Promise<VatReport> {
  const { currency, names, start, end } = monthsOf(ctx, query);
  const rows = await ctx.db.$queryRaw<(Sums & { month: string; kind: string })[]>`
    SELECT ${localMonth("issued_at", currency)} AS month, kind::text, count(*)::int AS count,
      coalesce(sum(total - vat), 0)::float8 AS taxable, coalesce(sum(vat), 0)::float8 AS vat,
      coalesce(sum(total) FILTER (WHERE vat IS NULL), 0)::float8 AS untaxed
    FROM invoices, LATERAL (SELECT (content -> 'vat' ->> 'amount')::bigint AS vat) tax
    WHERE currency = ${currency}::"Currency" AND issued_at >= ${start} AND issued_at < ${end}
    GROUP BY 1, 2`;
  const months = names.map((month) => {
    const sums = (kind: string): Sums =>
      rows.find((row) => row.month === month && row.kind === kind) ?? NONE;
    const [sold, credited] = [sums("invoice"), sums("credit_note")];
    return {
      month,
      invoices: sold.count,
      creditNotes: credited.count,
      taxable: toMajor(sold.taxable - credited.taxable),
      untaxed: toMajor(sold.untaxed - credited.untaxed),
      vatCharged: toMajor(sold.vat),
      vatCredited: toMajor(credited.vat),
      vat: toMajor(sold.vat - credited.vat),
    };
  });
  return { currency, months };
}

export const VAT_COLUMNS: Columns<VatMonth> = {
  Month: (row) => row.month,
  Invoices: (row) => row.invoices,
  "Credit notes": (row) => row.creditNotes,
  "Taxable sales": (row) => row.taxable.toFixed(2),
  "Sales without VAT": (row) => row.untaxed.toFixed(2),
  "VAT charged": (row) => row.vatCharged.toFixed(2),
  "VAT credited": (row) => row.vatCredited.toFixed(2),
  "Net VAT": (row) => row.vat.toFixed(2),
};
