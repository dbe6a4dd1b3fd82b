import type { Context } from "@/lib/context";
import type { SendReport, SendRequest } from "@/lib/contract/operator/tax";
import { lockOrganization } from "@/lib/identity/organizations";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { findDocument } from "@/lib/invoices/read";
import { Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { AFTER_RENEWALS, enqueue, signingJob } from "@/lib/platform/queue/jobs";
import { ZONES } from "@/lib/pricing/calendar";
import { sum, toMajor } from "@/lib/pricing/money";
import { requireSigning } from "./refusals";

const AT_A_TIME = 500;

/** Of `invoices i`. One that shows no VAT, or another seller's PIN, could not equal KRA's copy. */
export const sendable = ({ settings }: Context): Prisma.Sql => Prisma.sql`
  i.kind = 'invoice' AND i.currency = 'KES' AND i.total > 0
  AND i.content -> 'seller' ->> 'taxPin' = ${settings.seller.taxPin}
  AND NOT EXISTS (SELECT FROM tax_records WHERE invoice_id = i.id)
  AND NOT EXISTS (SELECT FROM invoices WHERE payment_id = i.payment_id AND revision > i.revision)`;

async function chosenBy(ctx: Context, { invoices, from, to }: SendRequest): Promise<Prisma.Sql> {
  if (!invoices) {
    return Prisma.sql`(i.issued_at AT TIME ZONE ${ZONES.KES.name})::date
      BETWEEN ${from}::date AND ${to}::date`;
  }
  const ids: string[] = [];
  for (const named of invoices) {
    const { document } = await findDocument(ctx.db, null, named);
    const [fit] = await ctx.db.$queryRaw<unknown[]>`
      SELECT 1 FROM invoices i WHERE id = ${document.id} AND ${sendable(ctx)}`;
    if (!fit && !document.tax) {
      throw new Refusal(
        "invoice_refused",
        `${formatInvoiceNumber(document)} cannot be sent, so none was. Choose invoices in shillings that are above zero, show SELLER_PIN and have not been replaced. Credit notes follow their invoices.`,
      );
    }
    ids.push(document.id);
  }
  return Prisma.sql`i.id = ANY (${ids})`;
}

/** Queues invoices from before signing was on, oldest first, each with its credit notes. */
export async function sendEarlier(ctx: Context, request: SendRequest): Promise<SendReport> {
  requireSigning(ctx);
  const { mail = true, dryRun = false } = request;
  const chosen = await ctx.db.$queryRaw<
    { id: string; owner: string; total: bigint; all: bigint }[]
  >`
    SELECT id, organization_id AS owner, total, count(*) OVER () AS all FROM invoices i
    WHERE ${await chosenBy(ctx, request)} AND ${sendable(ctx)} ORDER BY id LIMIT ${AT_A_TIME}`;
  for (const { id, owner } of dryRun ? [] : chosen) {
    await ctx.db.$transaction(async (tx) => {
      await lockOrganization(tx, owner);
      const queued = await tx.$queryRaw<{ id: string }[]>`
        INSERT INTO tax_records (invoice_id, requested_at, copy_owed)
        SELECT member.id, ${ctx.now()}, ${mail} FROM invoices i
        JOIN invoices member USING (payment_id, revision)
        WHERE i.id = ${id} AND ${sendable(ctx)}
        RETURNING invoice_id AS id`;
      await enqueue(
        tx,
        queued.map((each) => signingJob(each.id, AFTER_RENEWALS)),
      );
    });
  }
  return {
    invoices: chosen.length,
    total: toMajor(sum(chosen.map(({ total }) => Number(total)))),
    remaining: Number(chosen[0]?.all ?? 0) - chosen.length,
  };
}
