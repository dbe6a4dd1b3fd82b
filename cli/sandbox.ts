import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Sandbox, startSandbox } from "@/sandbox/server";
import { dataFile, readJson, writeJson } from "./data-dir";
import { lockFile, withFileLock } from "./file-lock";
import { isRunning } from "./processes";

const TAKEOVER_CHECK_MS = 1_000;
const ANSWER_WITHIN_MS = 10_000;

/** What the process that hosts a data folder's sandbox tells the others. */
type Notice = Pick<Sandbox, "url" | "env"> & { pid: number };

export interface SandboxInUse {
  env: Sandbox["env"];
  close: () => Promise<void>;
}

const noticeFile = (dataDir: string): string => dataFile(dataDir, "sandbox-address.json");

const host = (dataDir: string, appUrl: string): Promise<Sandbox> =>
  startSandbox({
    appUrl,
    stateFile: dataFile(dataDir, "sandbox.jsonl"),
    signing: true,
    sellerPin: process.env.SELLER_PIN?.toUpperCase() || undefined,
  });

async function findRunning(dataDir: string): Promise<Notice | null> {
  const notice = readJson<Notice>(noticeFile(dataDir));
  if (!notice || !isRunning(notice.pid)) return null;
  // After a kill -9 and a reboot, the pid may be another program's.
  const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
  return fetch(notice.url, { method: "HEAD", signal }).then(
    () => notice,
    () => null,
  );
}

/** Servers that share a data folder share one sandbox: the first hosts it, and another takes over. */
export async function shareSandbox(dataDir: string, appUrl: string): Promise<SandboxInUse> {
  const file = noticeFile(dataDir);
  const closing = new AbortController();
  let hosted: Sandbox | undefined;

  const findOrHost = (): Promise<Notice> =>
    withFileLock(file, async () => {
      const running = await findRunning(dataDir);
      if (running) return running;
      hosted = await host(dataDir, appUrl);
      const notice = { pid: process.pid, url: hosted.url, env: hosted.env };
      writeJson(file, notice);
      return notice;
    });

  let current = await findOrHost();
  async function standBy(): Promise<void> {
    while (!hosted) {
      await sleep(TAKEOVER_CHECK_MS, undefined, { signal: closing.signal });
      if (!isRunning(current.pid)) current = await findOrHost();
    }
  }
  const standingBy = standBy().catch((error: Error) => {
    if (!closing.signal.aborted) console.error(`The sandbox is down: ${error.message}`);
  });

  return {
    env: current.env,
    async close() {
      closing.abort();
      await standingBy;
      if (!hosted) return;
      rmSync(file, { force: true });
      await hosted.close();
    },
  };
}

/** For a short command: the running sandbox, or else one of its own while everyone else waits. */
export async function borrowSandbox(dataDir: string, appUrl: string): Promise<SandboxInUse> {
  const unlock = await lockFile(noticeFile(dataDir));
  const running = await findRunning(dataDir);
  if (running) {
    await unlock();
    return { env: running.env, close: async () => {} };
  }
  const sandbox = await host(dataDir, appUrl);
  return { env: sandbox.env, close: () => sandbox.close().finally(unlock) };
}
