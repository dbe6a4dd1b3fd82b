import type { Context } from "@/lib/context";
import { SESSION_DAYS } from "@/lib/identity/session-cookie";
import { firstIdAt } from "@/lib/platform/ids";
import { AFTER_RENEWALS, PRIORITY } from "@/lib/platform/queue/jobs";
import { addDays } from "@/lib/pricing/calendar";

const IDEMPOTENCY_KEY_DAYS = 7;
const INBOX_DAYS = 90;
/** Until then, a link in an old mail can still say that it was paid or has expired. */
const EXPIRED_LINK_DAYS = 90;
const MAIL_LOG_DAYS = 400;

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
    SELECT graphile_worker.add_job(
      task, json_build_object(field, subject), job_key => task || ':' || subject, priority => priority
    )
    FROM unfinished WHERE NOT EXISTS (
      SELECT FROM graphile_worker.jobs job
      WHERE job.key = task || ':' || subject AND job.attempts < job.max_attempts
    )`;
}

export async function pruneExpired({ db, now }: Context): Promise<void> {
  const olderThan = (days: number): { lt: Date } => ({ lt: addDays(now(), -days) });
  await db.idempotencyKey.deleteMany({ where: { createdAt: olderThan(IDEMPOTENCY_KEY_DAYS) } });
  await db.inboundWebhook.deleteMany({ where: { receivedAt: olderThan(INBOX_DAYS) } });
  // The id lets it use an index.
  const oldMail = olderThan(MAIL_LOG_DAYS);
  await db.sentMail.deleteMany({
    where: { createdAt: oldMail, id: { lt: firstIdAt("mail", oldMail.lt) } },
  });
  await db.payLink.deleteMany({ where: { expiresAt: olderThan(EXPIRED_LINK_DAYS) } });
  await db.passwordReset.deleteMany({ where: { expiresAt: olderThan(0) } });
  await db.emailConfirmation.deleteMany({ where: { expiresAt: olderThan(0) } });
  await db.session.deleteMany({ where: { lastSeenAt: olderThan(SESSION_DAYS) } });
  await db.paymentAttempt.deleteMany({ where: { openedAt: olderThan(1) } });
  await db.approach.deleteMany({ where: { createdAt: olderThan(1) } });
  await db.rateLimit.deleteMany({ where: { expire: { lt: now().getTime() } } });
}
