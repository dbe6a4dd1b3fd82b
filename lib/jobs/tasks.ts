import type { CronItem, TaskList } from "graphile-worker";
import { sendNotice } from "@/lib/billing/notices/send";
import { forgetCard } from "@/lib/billing/preferences/methods";
import { applyWebhook } from "@/lib/billing/reconciliation/apply-webhook";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { catchUp } from "@/lib/billing/reconciliation/restore/catch-up";
import { sweepDaily } from "@/lib/billing/reconciliation/sweep/sweep";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { advance } from "@/lib/billing/renewals/advance";
import { transact } from "@/lib/billing/subscriptions/transact";
import { bookQueued } from "@/lib/billing/transfers/book";
import { signInvoice } from "@/lib/billing/tax/sign";
import { pullHourly } from "@/lib/billing/transfers/pull";
import type { Context } from "@/lib/context";
import { sendMail } from "@/lib/messaging/mail/send";
import { deliverEvent } from "@/lib/messaging/webhooks/deliver";
import { enqueue, type Job, type JobPayloads, type Task } from "@/lib/platform/queue/jobs";
import { DAY_MS, HOUR_MS } from "@/lib/pricing/calendar";
import { foldCounts } from "@/lib/reports/metrics/counts";
import { requeueUnfinished } from "./housekeeping";
import { pruneExpired } from "./retention/prune";
import { movePrice } from "@/lib/billing/catalog/move-price";

/** A handler that returns a time is run again then. One that throws is retried with backoff. */
type Handler<T extends Task> = (
  ctx: Context,
  payload: JobPayloads[T],
  firstTry?: boolean,
) => Promise<Date | null | void>;

const HANDLERS: { [T in Task]: Handler<T> } = {
  check_payment: (ctx, { reference }) => reconcile(ctx, reference),
  // It is run every minute anyway, so the time that it returns is not needed.
  catch_up: async (ctx) => void (await catchUp(ctx)),
  check_refunds: (ctx, { reference }) => checkRefunds(ctx, reference),
  apply_webhook: (ctx, { key }) => applyWebhook(ctx, key),
  advance_subscription: async (ctx, { organizationId }) => {
    const progress = await advance(ctx, organizationId);
    return progress.kind === "busy" ? progress.until : null;
  },
  book_transfers: (ctx, { organizationId }) => bookQueued(ctx, organizationId),
  // Opening the books closes an order that has lapsed.
  close_order: (ctx, { organizationId }) =>
    transact(ctx, { organizationId, actor: { type: "system" } }, () => null),
  move_price: (ctx, { organizationId }) => movePrice(ctx, organizationId),
  forget_card: forgetCard,
  sign_invoice: (ctx, { invoiceId }) => signInvoice(ctx, invoiceId),
  send_mail: (ctx, mail, firstTry) =>
    "notice" in mail ? sendNotice(ctx, mail, firstTry) : sendMail(ctx, mail),
  deliver_event: deliverEvent,
};

export async function runJob(ctx: Context, job: Job): Promise<void> {
  const handler = HANDLERS[job.task] as Handler<Task>;
  const runAt = await handler(ctx, job.payload, job.firstTry);
  if (runAt) await enqueue(ctx.db, [{ ...job, runAt }]);
}

export function createTasks(ctx: Context): TaskList {
  const tasks: TaskList = {
    requeue_unfinished: () => requeueUnfinished(ctx),
    pull_paybill: (_, { job }) => pullHourly(ctx, job.attempts >= job.max_attempts),
    fold_counts: () => foldCounts(ctx),
    prune_expired: async (_, { abortSignal }) =>
      ctx.log.info({ removed: await pruneExpired(ctx, abortSignal) }, "removed old rows"),
    sweep_payments: async () => ctx.log.info(await sweepDaily(ctx), "swept the gateways' records"),
  };
  for (const task of Object.keys(HANDLERS)) {
    tasks[task] = (payload, { job }) => {
      const key = job.key?.slice(task.length + 1);
      const log = ctx.log.child({ task, jobId: job.id });
      return runJob({ ...ctx, log }, { task, payload, key, firstTry: job.attempts === 1 } as Job);
    };
  }
  return tasks;
}

/** In UTC. A sweep that was missed while no worker ran is made up for. */
export const CRON: CronItem[] = [
  {
    task: "requeue_unfinished",
    match: "* * * * *",
    options: { backfillPeriod: 0, maxAttempts: 1 },
  },
  { task: "catch_up", match: "* * * * *", options: { backfillPeriod: 0, maxAttempts: 1 } },
  { task: "fold_counts", match: "* * * * *", options: { backfillPeriod: 0, maxAttempts: 1 } },
  {
    task: "pull_paybill",
    match: "17 * * * *",
    options: { backfillPeriod: HOUR_MS, maxAttempts: 5 },
  },
  { task: "prune_expired", match: "10 0 * * *", options: { backfillPeriod: 0, maxAttempts: 3 } },
  {
    task: "sweep_payments",
    match: "30 0 * * *",
    options: { backfillPeriod: DAY_MS, maxAttempts: 10 },
  },
];
