import { expect, onTestFinished, test } from "vitest";
import { runWorker } from "@/lib/jobs/runner";
import { createLogger } from "@/lib/platform/log";
import { readSettings } from "@/lib/platform/settings";
import { createContext } from "@/lib/runtime";
import { TEST_ENV } from "@/test/support/environment";
import { createTestDatabase, startPostgres } from "@/test/support/postgres";

async function startWorker(task, serverUrl?: string) {
  const { url } = await createTestDatabase({ serverUrl });
  const lines = [];
  const log = createLogger("trace", { write: (line) => void lines.push(line) });
  const ctx = createContext(readSettings({ ...TEST_ENV, DATABASE_URL: url }), log);
  const stopping = new AbortController();
  const running = runWorker(ctx, { tasks: { task }, cron: [] }, stopping.signal);
  const stop = () => (stopping.abort(), running);
  onTestFinished(() => stop().then(ctx.close));
  return {
    pool: ctx.pool,
    stop,
    logs: () => lines.join(""),
    add: (payload) => ctx.pool.query("SELECT graphile_worker.add_job('task', $1)", [payload]),
    queued: async () => (await ctx.pool.query("SELECT FROM graphile_worker.jobs")).rowCount,
  };
}

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

test("a dead worker's job is taken over, and a living one's is left alone", async () => {
  const done = [];
  const worker = await startWorker(({ owner }) => void done.push(owner));
  await worker.pool.query(`
    INSERT INTO worker_heartbeats VALUES ('dead', now() - interval '1 minute'), ('alive', now() + interval '1 hour');
    SELECT graphile_worker.add_job('task', json_build_object('owner', id)) FROM unnest('{dead,alive}'::text[]) id;
    UPDATE graphile_worker._private_jobs SET locked_by = payload->>'owner', locked_at = now() - interval '1 minute'`);
  await expect.poll(worker.queued).toBe(1);
  expect(done).toEqual(["dead"]);
});

test("stopping waits for the job under way, and leaves nothing behind", async () => {
  const [started, finish] = [gate(), gate()];
  const worker = await startWorker(() => (started.open(), finish.opened));
  await worker.add({});
  await started.opened;
  const stopped = worker.stop();
  expect(await worker.queued()).toBe(1);
  finish.open();
  await stopped;
  expect(await worker.queued()).toBe(0);
  expect((await worker.pool.query("SELECT FROM worker_heartbeats")).rowCount).toBe(0);
});

test("a failure is logged without the job's payload", async () => {
  const worker = await startWorker(() => Promise.reject(new Error("It broke")));
  await worker.add({ link: "reset-me-please" });
  await expect.poll(worker.logs).toContain("It broke");
  expect(worker.logs()).not.toContain("reset-me-please");
});

test("work goes on after an outage that began in the middle of a job", async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.close);
  const [started, finish] = [gate(), gate()];
  const done = new Set();
  const worker = await startWorker(async ({ name }) => {
    started.open();
    await finish.opened;
    done.add(name);
  }, postgres.url);
  await worker.add({ name: "before" });
  await started.opened;
  // As when the outage comes before the first beat, so that no heartbeat lapses.
  await worker.pool.query("DELETE FROM worker_heartbeats");
  await postgres.stop();
  finish.open();
  await expect.poll(worker.logs).toContain("The database is away");
  await postgres.start();
  await worker.add({ name: "after" });
  await expect.poll(worker.queued).toBe(0);
  expect(done).toEqual(new Set(["before", "after"]));
});
