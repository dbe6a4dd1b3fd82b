import type { Context } from "@/lib/context";
import type { CreditReport, CreditRow } from "@/lib/contract/operator/finance";
import { pageOf, type PageQuery } from "@/lib/contract/paging";
import type { Organization } from "@/lib/platform/db/generated/client";
import { type Currency, toMajor } from "@/lib/pricing/money";
import { asText, BATCH_SIZE, type Columns, csvStream } from "../csv";
import { DEFAULT_CURRENCY } from "../months";

const owedIn = (currency = DEFAULT_CURRENCY) => ({ currency, creditBalance: { gt: 0 } });

const creditRow = (organization: Organization): CreditRow => ({
  organizationId: organization.id,
  name: organization.name,
  currency: organization.currency,
  balance: toMajor(organization.creditBalance),
  reserved: toMajor(organization.creditReserved),
});

/** Who holds credit now, the most first. */
export async function readCreditOwed(
  { db }: Context,
  query: PageQuery & { currency?: Currency },
): Promise<CreditReport> {
  const [page, where] = [pageOf(query), owedIn(query.currency)];
  const [holders, { _count, _sum }] = await Promise.all([
    db.organization.findMany({
      where,
      orderBy: [{ creditBalance: "desc" }, { id: "asc" }],
      ...page.rows,
    }),
    db.organization.aggregate({ where, _count: true, _sum: { creditBalance: true } }),
  ]);
  return {
    success: true,
    data: holders.map(creditRow),
    total: toMajor(_sum.creditBalance ?? 0),
    paging: page.describe(_count),
  };
}

const COLUMNS: Columns<CreditRow> = {
  Customer: (row) => asText(row.name),
  Currency: (row) => row.currency,
  Credit: (row) => row.balance.toFixed(2),
  Reserved: (row) => row.reserved.toFixed(2),
  Organization: (row) => row.organizationId,
};

/** In the order of their ids, so that a balance which moves meanwhile is still listed once. */
export function exportCreditOwed(
  { db }: Context,
  { currency }: { currency?: Currency },
): ReadableStream<Uint8Array> {
  return csvStream(COLUMNS, async (last) => {
    const holders = await db.organization.findMany({
      where: { ...owedIn(currency), id: last && { gt: last.organizationId } },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
    });
    return holders.map(creditRow);
  });
}
