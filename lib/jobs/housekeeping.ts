import type { Context } from "@/lib/context";
import { Prisma } from "@/lib/platform/db/generated/client";
import { addJobRows, AFTER_RENEWALS, PRIORITY } from "@/lib/platform/queue/jobs";

/** The tables say what is unfinished. Should a job be lost or give up, this queues it again. */
export async function requeueUnfinished(ctx: Context): Promise<void> {
  await ctx.db.$executeRaw`
    WITH unfinished (task, field, subject, priority) AS (
      SELECT 'check_payment', 'reference', reference, ${PRIORITY.check_payment}::int
      FROM payments WHERE watch_until IS NOT NULL
      UNION
      SELECT 'check_refunds', 'reference', p.reference, ${PRIORITY.check_refunds}::int
      FROM refunds r JOIN payments p ON p.id = r.payment_id
      WHERE r.status IN ('requested', 'pending')
      UNION
      SELECT 'book_transfers', 'organizationId', organization_id, ${PRIORITY.book_transfers}::int
      FROM transfers WHERE status = 'queued'
      UNION
      SELECT 'sign_invoice', 'invoiceId', invoice_id, ${AFTER_RENEWALS}::int
      FROM tax_records WHERE status = 'pending' AND ${ctx.taxSigner !== null}
      UNION
      SELECT 'advance_subscription', 'organizationId', o.id, ${PRIORITY.advance_subscription}::int
      FROM subscriptions s JOIN organizations o ON o.id = s.organization_id
      WHERE s.next_step_at <= ${ctx.now()} AND o.test_clock IS NULL
    )
    ${addJobRows(Prisma.sql`
      SELECT task, json_build_object(field, subject), subject, priority
      FROM unfinished WHERE NOT EXISTS (
        SELECT FROM graphile_worker.jobs job
        WHERE job.key = task || ':' || subject AND job.attempts < job.max_attempts
      )`)}`;
}
