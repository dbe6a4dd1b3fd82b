import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@/cli/ports";
import { migrate } from "@/lib/platform/db/migrate";
import { connectToApp, type TestApp } from "@/test/support/app";
import { launch, type RunningCommand } from "@/test/support/command";
import { TEST_ENV } from "@/test/support/environment";
import { createTestDatabase } from "@/test/support/postgres";
import type { Bench } from "./bench";
import { peakMb } from "./memory";

const POLL_MS = 250;
const PATIENCE_MS = 300_000;

/** The defaults, but for a rate limit that counts every request and is never reached. */
const SETTINGS = { ...TEST_ENV, RATE_LIMIT_PER_MINUTE: "1000000", GATEWAY_TIMEOUT_MS: "" };

/** A database, a sandbox and a web process, which last until the measure ends. */
export interface Rig extends TestApp {
  web: RunningCommand;
  addWorker(): Promise<RunningCommand>;
}

async function startSandbox(bench: Bench, appUrl: string): Promise<Record<string, string>> {
  const args = ["--import", "tsx", "sandbox/main.ts", "--app-url", appUrl];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  bench.defer(() => child.kill("SIGKILL") && exited);
  for await (const line of createInterface(child.stdout)) {
    const env = JSON.parse(line) as { SANDBOX_URL: string };
    return { ...env, TEST_SANDBOX_URL: env.SANDBOX_URL };
  }
  throw new Error("The sandbox did not start.");
}

export async function startRig(bench: Bench, settings: Record<string, string> = {}): Promise<Rig> {
  const database = await createTestDatabase({ serverUrl: bench.postgresUrl, empty: true });
  bench.defer(() => database.drop());
  const PORT = String(await freePort());
  const own = { PORT, APP_URL: `http://127.0.0.1:${PORT}`, DATABASE_URL: database.url };
  const sandbox = await startSandbox(bench, own.APP_URL);
  const app = connectToApp({ ...SETTINGS, ...sandbox, ...own, ...settings });
  bench.defer(() => app.ctx.close());
  await migrate(app.ctx.pool, "sandbox");

  async function add(kind: "web" | "worker"): Promise<RunningCommand> {
    const server = launch([kind], app.env);
    bench.defer(() => server.kill("SIGKILL"));
    await server.waitUntilReady();
    bench.defer(() => (bench.peakMb[kind] = Math.max(bench.peakMb[kind], peakMb(server.pid))));
    return server;
  }
  return { ...app, web: await add("web"), addWorker: () => add("worker") };
}

/** `rows` is what follows FROM. */
export async function count({ ctx }: Rig, rows: string): Promise<number> {
  const result = await ctx.pool.query<{ count: string }>(`SELECT count(*) FROM ${rows}`);
  return Number(result.rows[0]?.count);
}

export async function until(what: string, happened: () => Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; !(await happened()); await sleep(POLL_MS)) {
    assert(Date.now() < deadline, `Gave up waiting until ${what}.`);
  }
}

export async function requireCleanAudit(rig: Rig): Promise<void> {
  const { code, stdout, stderr } = await rig.admin("audit");
  assert.equal(code, 0, `The audit is not clean: ${stdout}${stderr}`);
}

export const untilWorkerIsIdle = (rig: Rig): Promise<void> =>
  until(
    "no job is due",
    async () => (await count(rig, "graphile_worker.jobs WHERE run_at < now() + '1 minute'")) === 0,
  );
