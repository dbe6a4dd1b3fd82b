import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { COMMAND_FILE } from "@/cli/processes";
import { VARIABLE_NAMES } from "@/lib/platform/settings/environment";

const PATIENCE_MS = 100_000;
const POLL_MS = 25;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunningCommand {
  pid: number;
  exited: Promise<Outcome>;
  /** Both streams so far. */
  logs(): string;
  /** For `web` and `worker`. */
  waitUntilReady(): Promise<void>;
  waitForOutput(pattern: RegExp): Promise<void>;
  /** SIGTERM unless another is named. Resolves once the process has ended. */
  kill(signal?: NodeJS.Signals): Promise<Outcome>;
}

/** Runs the built `nyota-billing` with these settings alone: a developer's own keys never reach it. */
export function launch(args: string[], env: Record<string, string>): RunningCommand {
  const unset = Object.fromEntries(VARIABLE_NAMES.map((name) => [name, ""]));
  const forTests = { NODE_ENV: "production", NYOTA_PREBUILT: "1", DEMO_CUSTOMERS: "0" } as const;
  const child = spawn(process.execPath, [COMMAND_FILE, ...args], {
    // Given a channel to its parent, a server stops when the test run is killed.
    stdio: ["ignore", "pipe", "pipe", "ipc"],
    env: { ...process.env, ...unset, ...forTests, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text: string) => (output[stream] += text));
  }
  let ended = false;
  const exited = once(child, "close").then(() => {
    ended = true;
    return { code: child.exitCode, ...output };
  });
  const logs = (): string => output.stdout + output.stderr;
  let ready = false;
  child.once("message", () => (ready = true));

  async function waitFor(what: string, happened: () => boolean): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; !happened(); await sleep(POLL_MS)) {
      if (ended || Date.now() > deadline) throw new Error(`${args[0]} never ${what}:\n${logs()}`);
    }
  }

  return {
    pid: child.pid ?? 0,
    exited,
    logs,
    waitUntilReady: () => waitFor("became ready", () => ready),
    waitForOutput: (pattern) => waitFor(`printed ${String(pattern)}`, () => pattern.test(logs())),
    kill(signal = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}
