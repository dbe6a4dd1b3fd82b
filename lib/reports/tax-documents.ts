import { sendable } from "@/lib/billing/tax/send-earlier";
import type { Context } from "@/lib/context";
import { iso } from "@/lib/contract/format";
import type {
  TaxDocumentList,
  TaxDocumentRow,
  TaxDocumentsQuery,
} from "@/lib/contract/operator/tax";
import { pageOf } from "@/lib/contract/paging";
import type { InvoiceContent } from "@/lib/invoices/draft";
import { latestRevision } from "@/lib/invoices/family";
import { formatInvoiceNumber, readInvoiceNumber } from "@/lib/invoices/number";
import { controlUnitNumber } from "@/lib/invoices/view";
import { Prisma } from "@/lib/platform/db/generated/client";
import { ZONES } from "@/lib/pricing/calendar";
import { toMajor } from "@/lib/pricing/money";

const { sql } = Prisma;

function found(search: string): Prisma.Sql {
  const named = readInvoiceNumber(search);
  if (named) return sql`i.kind = ${named.kind}::"InvoiceKind" AND i.number = ${named.number}`;
  return sql`strpos(lower(concat_ws(' ', i.content -> 'buyer' ->> 'name',
    i.content -> 'buyer' ->> 'taxPin')), lower(${search})) > 0`;
}

function matching(ctx: Context, { status, from, to, search }: TaxDocumentsQuery): Prisma.Sql {
  const day = sql`(i.issued_at AT TIME ZONE ${ZONES.KES.name})::date`;
  const ofStatus = status ? sql`WHERE status = ${status}::"TaxStatus"` : Prisma.empty;
  const conditions = [
    status === "unsent"
      ? sendable(ctx)
      : sql`i.id IN (SELECT invoice_id FROM tax_records ${ofStatus})`,
    ...(from ? [sql`${day} >= ${from}::date`] : []),
    ...(to ? [sql`${day} <= ${to}::date`] : []),
    ...(search ? [found(search)] : []),
  ];
  return sql`FROM invoices i WHERE ${Prisma.join(conditions, " AND ")}`;
}

/** Invoices and credit notes by how far they have got with KRA, newest first. */
export async function listTaxDocuments(
  ctx: Context,
  query: TaxDocumentsQuery,
): Promise<TaxDocumentList> {
  const { db } = ctx;
  const page = pageOf(query);
  const rows = matching(ctx, query);
  const [ids, [counted], pending, failed] = await Promise.all([
    db.$queryRaw<{ id: string }[]>`
      SELECT i.id ${rows} ORDER BY i.id DESC LIMIT ${page.rows.take} OFFSET ${page.rows.skip}`,
    db.$queryRaw<{ total: number }[]>`SELECT count(*)::int AS total ${rows}`,
    db.taxRecord.count({ where: { status: "pending" } }),
    db.taxRecord.count({ where: { status: "failed" } }),
  ]);
  const documents = await db.invoice.findMany({
    where: { id: { in: ids.map(({ id }) => id) } },
    orderBy: { id: "desc" },
    include: {
      tax: true,
      payment: { select: { invoices: { select: { kind: true, revision: true } } } },
    },
  });
  const data = documents.map(({ tax, payment, ...document }): TaxDocumentRow => {
    const { buyer, reference } = document.content as unknown as InvoiceContent;
    return {
      id: document.id,
      kind: document.kind,
      number: formatInvoiceNumber(document),
      reference,
      total: toMajor(document.total),
      issuedAt: document.issuedAt.toISOString(),
      organizationId: document.organizationId,
      buyer,
      status: tax?.status ?? "unsent",
      problem: tax?.problem ?? null,
      controlUnitInvoiceNumber: controlUnitNumber(tax),
      requestedAt: iso(tax?.requestedAt),
      replaced: document.revision < latestRevision(payment.invoices),
    };
  });
  const paging = page.describe(counted?.total ?? 0);
  return {
    success: true,
    data,
    paging,
    signing: ctx.taxSigner !== null,
    counts: { pending, failed },
  };
}
