import { JOBS, RUN_AT } from "./dump";
import type { Installation } from "./installation";
import { createTasks } from "./product";

const MOST_JOBS = 2000;

/**
 * Does what a worker would do now, by this process's clock: hears the gateways, and runs every due
 * job but those of the `skipped` tasks. A job that fails throws.
 */
export async function work(app: Installation, skipped: string[] = []): Promise<void> {
  const tasks = createTasks(app.ctx);
  for (let count = 0; count < MOST_JOBS; count++) {
    const { rows } = await app.ctx.pool.query(
      `WITH due AS (
         SELECT job.*, task FROM ${JOBS}
         WHERE coalesce(${RUN_AT}, $1) <= $1 AND task <> ALL($2) ORDER BY priority, job.id LIMIT 1
       )
       DELETE FROM graphile_worker._private_jobs job USING due WHERE job.id = due.id RETURNING due.*`,
      [new Date(), skipped],
    );
    const [job] = rows;
    if (!job && (await app.hearGateways()) === 0) return;
    if (!job) continue;
    if (!tasks[job.task]) throw new Error(`No task runs the queued ${job.task} jobs.`);
    await tasks[job.task](job.payload, { job } as never);
  }
  throw new Error("The queue never ran dry.");
}

/** When the next job that waits for a time is due. */
export async function nextJobAt(app: Installation): Promise<Date | null> {
  const { rows } = await app.ctx.pool.query(
    `SELECT min(${RUN_AT}) FROM ${JOBS} WHERE ${RUN_AT} > $1`,
    [new Date()],
  );
  return rows[0].min;
}
