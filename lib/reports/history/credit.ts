import type { Context } from "@/lib/context";
import type { CreditStatement } from "@/lib/contract/history";
import { pageOf, type PageQuery } from "@/lib/contract/paging";
import { toMajor } from "@/lib/pricing/money";

interface Row {
  id: bigint;
  description: string;
  amount: bigint;
  balance: bigint;
  reference: string | null;
  createdAt: Date;
}

/** The ledger's credit account, newest first, signed as the organization sees it. */
export async function readCreditStatement(
  { db }: Context,
  organizationId: string,
  query: PageQuery,
): Promise<CreditStatement> {
  const page = pageOf(query);
  const [rows, total, organization] = await Promise.all([
    db.$queryRaw<Row[]>`
      SELECT entry.id, entry.description, entry.amount, entry.balance,
        entry.created_at AS "createdAt",
        (SELECT reference FROM payments WHERE id = entry.payment_id) AS reference
      FROM (
        SELECT id, description, payment_id, created_at, -amount AS amount,
          (-sum(amount) OVER (ORDER BY id))::bigint AS balance
        FROM ledger_entries WHERE organization_id = ${organizationId} AND account = 'credit'
        ORDER BY id DESC LIMIT ${page.rows.take} OFFSET ${page.rows.skip}
      ) entry ORDER BY entry.id DESC`,
    db.ledgerEntry.count({ where: { organizationId, account: "credit" } }),
    db.organization.findUniqueOrThrow({
      where: { id: organizationId },
      select: { currency: true, creditBalance: true, creditReserved: true },
    }),
  ]);
  return {
    success: true,
    data: rows.map((row) => ({
      ...row,
      id: String(row.id),
      amount: toMajor(row.amount),
      balance: toMajor(row.balance),
      createdAt: row.createdAt.toISOString(),
    })),
    paging: page.describe(total),
    balance: toMajor(organization.creditBalance),
    reserved: toMajor(organization.creditReserved),
    currency: organization.currency,
  };
}
