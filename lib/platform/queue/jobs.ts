import type { Transaction } from "@/lib/platform/db/client";
import { Prisma } from "@/lib/platform/db/generated/client";
import { type Write, writeTogether } from "@/lib/platform/db/writes";
import type { Currency } from "@/lib/pricing/money";
import type { Mail } from "./notices";

/** Every task that the worker runs, with its payload. */
export interface JobPayloads {
  check_payment: { reference: string };
  catch_up: Record<string, never>;
  check_refunds: { reference: string };
  apply_webhook: { key: string };
  advance_subscription: { organizationId: string };
  book_transfers: { organizationId: string };
  close_order: { organizationId: string };
  move_price: { organizationId: string };
  forget_card: { currency: Currency; encryptedToken: string };
  sign_invoice: { invoiceId: string };
  send_mail: Mail;
  deliver_event: { eventId: string; endpointId: string };
}

export type Task = keyof JobPayloads;

export type Job = {
  [T in Task]: {
    task: T;
    payload: JobPayloads[T];
    /** Real time; at once when missing. */
    runAt?: Date;
    /** A job with the same task and key is replaced. */
    key?: string;
    /** In place of the task's own. */
    priority?: number;
    /** Set by the worker as it runs the job: no earlier try has failed. */
    firstTry?: boolean;
  };
}[Task];

// Lower runs first: a payer waiting at the page goes before a backlog of renewals.
export const PRIORITY: Record<Task, number> = {
  apply_webhook: 0,
  catch_up: 0,
  check_payment: 0,
  check_refunds: 1,
  forget_card: 1,
  book_transfers: 1,
  close_order: 3,
  move_price: 3,
  deliver_event: 1,
  sign_invoice: 1,
  send_mail: 1,
  advance_subscription: 2,
};

/** For what nobody is waiting for, such as the receipt of an automatic renewal. */
export const AFTER_RENEWALS = PRIORITY.advance_subscription + 1;

export const signingJob = (invoiceId: string, priority?: number): Job => ({
  task: "sign_invoice",
  payload: { invoiceId },
  key: invoiceId,
  priority,
});

/** A SELECT, so it goes last among writes. */
export function addJobs(jobs: readonly Job[]): Write {
  if (jobs.length === 0) return null;
  const specs = jobs.map(({ task, payload, runAt, key, priority }) => ({
    identifier: task,
    payload,
    run_at: runAt,
    job_key: key && `${task}:${key}`,
    priority: priority ?? PRIORITY[task],
  }));
  // One call cannot replace a job of its own, so the last with each key is kept.
  const distinct = new Map(specs.map((spec, index) => [spec.job_key ?? index, spec]));
  return Prisma.sql`SELECT queue_jobs(${JSON.stringify([...distinct.values()])}::json)`;
}

/** Queues a job for each row of task, payload, key and priority, and selects how many as `jobs`. */
export const addJobRows = (rows: Prisma.Sql): Prisma.Sql => Prisma.sql`
  SELECT count(*)::int AS jobs, queue_jobs(json_agg(json_build_object(
    'identifier', task, 'payload', payload, 'job_key', task || ':' || key, 'priority', priority)))
  FROM (${rows}) job (task, payload, key, priority)`;

/** Queues jobs in the caller's transaction, so that they exist only if it commits. */
export const enqueue = (tx: Transaction, jobs: readonly Job[]): Promise<void> =>
  writeTogether(tx, [addJobs(jobs)]);
