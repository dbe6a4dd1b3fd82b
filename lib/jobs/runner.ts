import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type CronItem,
  Logger as GraphileLogger,
  parseCronItems,
  run,
  type RunnerOptions,
  type TaskList,
  type WorkerEvents,
} from "graphile-worker";
import type { Pool } from "pg";
import type { Logger } from "pino";
import type { Context } from "@/lib/context";
import { createPool, isDatabaseAway } from "@/lib/platform/db/pool";
import { beat, BEAT_MS, releaseAbandonedJobs, retire } from "./heartbeat";

const POLL_MS = 250;
const RESTART_MS = 1_000;
const BEATS_PER_THOROUGH_SEARCH = 20;
/** Listening, fetching, completing and beating. Tasks use another pool, so cannot starve these. */
const QUEUE_CONNECTIONS = 5;
/** Until it has noticed a backlog, Postgres would sort all of it to find each next few jobs. */
const BY_INDEX = "SET enable_sort = off";

export interface Work {
  tasks: TaskList;
  cron: CronItem[];
}

/** Passes on the sentence alone: what graphile-worker attaches to it includes the job's payload. */
function queueLogger(log: Logger): GraphileLogger {
  return new GraphileLogger(() => (level: string, message, meta) => {
    // The runner reports an outage itself, and batching is why a small pool is enough.
    if (isDatabaseAway(meta?.error) || message.includes("maxPoolSize")) log.debug(message);
    else if (level === "error") log.error(message);
    else if (level === "warning") log.warn(message);
    else if (level === "info") log.debug(message);
  });
}

function runnerOptions(ctx: Context, pool: Pool, work: Work): RunnerOptions {
  const concurrency = ctx.settings.workerConcurrency;
  return {
    pgPool: pool,
    taskList: work.tasks,
    parsedCronItems: parseCronItems(work.cron),
    concurrency,
    pollInterval: POLL_MS,
    noHandleSignals: true,
    logger: queueLogger(ctx.log),
    // One query fetches or completes many jobs, and only one poll runs however many slots are idle.
    preset: {
      worker: {
        localQueue: { size: concurrency, ttl: 5_000 },
        completeJobBatchDelay: 0,
        failJobBatchDelay: 0,
      },
    },
  };
}

function report(log: Logger, error: unknown): void {
  if (isDatabaseAway(error)) log.warn("The database is away; the worker waits for it");
  else log.error({ err: error }, "The worker will start again");
}

const pause = (ms: number, signal: AbortSignal): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => {});

async function keepBeating(
  pool: Pool,
  workerId: string,
  until: AbortSignal,
  onError: (error: unknown) => void,
): Promise<void> {
  for (let count = 0; !until.aborted; count++) {
    await beat(pool, workerId)
      .then(() => releaseAbandonedJobs(pool, count % BEATS_PER_THOROUGH_SEARCH === 0))
      .catch(onError);
    await pause(BEAT_MS, until);
  }
}

/** Runs jobs under one worker id, which it gives, until told to stop or the connection is lost. */
async function runShift(ctx: Context, pool: Pool, work: Work, stop: AbortSignal): Promise<string> {
  let workerId = "";
  let endShift = (): void => {};
  const shiftEnded = new Promise<void>((resolve) => (endShift = resolve));
  const events = new EventEmitter() as WorkerEvents;
  events.on("pool:create", ({ workerPool }) => (workerId = workerPool.id));
  events.on("pool:listen:error", endShift);

  const runner = await run({ ...runnerOptions(ctx, pool, work), events });
  const drained = new AbortController();
  const beating = keepBeating(pool, workerId, drained.signal, (error) => {
    report(ctx.log, error);
    endShift();
  });
  ctx.log.info({ workerId }, "Worker is running");
  stop.addEventListener("abort", endShift);
  if (!stop.aborted) await Promise.race([shiftEnded, runner.promise.catch(() => {})]);
  stop.removeEventListener("abort", endShift);

  // Rejects only when the runner is stopping by itself.
  await runner.stop().catch(() => {});
  await runner.promise.catch(() => {});
  drained.abort();
  await beating;
  return workerId;
}

/**
 * Runs jobs until `stop` is aborted, then lets those under way finish. After any trouble it starts
 * afresh under a new id, so that jobs whose fetch or completion was lost are freed with the old one.
 */
export async function runWorker(ctx: Context, work: Work, stop: AbortSignal): Promise<void> {
  const pool = createPool(ctx.settings.databaseUrl, QUEUE_CONNECTIONS, ctx.log, BY_INDEX);
  // Kept through an outage, so that its jobs are freed as soon as the database is back.
  let unretired: string | null = null;
  while (!stop.aborted) {
    try {
      unretired ??= await runShift(ctx, pool, work, stop);
      await retire(pool, unretired);
      unretired = null;
    } catch (error) {
      report(ctx.log, error);
    }
    await pause(RESTART_MS, stop);
  }
  await pool.end();
}
