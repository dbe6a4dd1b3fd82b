import assert from "node:assert/strict";
import path from "node:path";
import { freePort } from "@/cli/ports";
import { launch } from "@/test/support/command";
import type { Bench, Measure } from "../bench";
import { secondsSince } from "../figures";

const LIMIT_SECONDS = 10;

/** Runs what `npm start` runs, its check that the build is fresh included. */
async function secondsToStart(bench: Bench): Promise<number> {
  const PORT = String(await freePort());
  const DATA_DIR = path.join(bench.folder, "start");
  const startedAt = performance.now();
  const app = launch(["start"], { PORT, DATA_DIR, NYOTA_PREBUILT: "", DEMO_CUSTOMERS: "" });
  bench.defer(() => app.kill());
  await app.waitForOutput(/is ready at/);
  const health = await fetch(`http://127.0.0.1:${PORT}/api/health`);
  assert(health.ok, `The health check answered ${health.status}.`);
  const seconds = secondsSince(startedAt);
  await app.kill();
  return seconds;
}

export const start: Measure = async (bench) => {
  const first = await secondsToStart(bench);
  const again = await secondsToStart(bench);
  return [
    {
      measure: "`npm start` when already built",
      target: `Ready in ${LIMIT_SECONDS} s`,
      result: `${again.toFixed(1)} s (${first.toFixed(1)} s when it creates the database)`,
      met: Math.max(first, again) <= LIMIT_SECONDS,
    },
  ];
};
