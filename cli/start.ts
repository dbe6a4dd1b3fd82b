import { watch } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Settings } from "@/lib/platform/settings";
import type { Variables } from "@/lib/platform/settings/environment";
import { looksLikeProduction } from "@/lib/platform/settings/mode";
import { freePort } from "./ports";
import { stopRequested } from "./processes";
import { loadVariables, withServices } from "./services";
import { supervise } from "./supervise";
import { welcome } from "./welcome";

const PORT_RELEASE_MS = 1_000;

interface StartOptions {
  dev: boolean;
  buildWeb: () => Promise<void>;
}

/** A run that was just killed may need a moment to let go of the port. */
async function checkPort({ PORT, HOST }: Variables): Promise<void> {
  await freePort(PORT, HOST).catch(() => sleep(PORT_RELEASE_MS).then(() => freePort(PORT, HOST)));
}

const hasDemo = (settings: Settings): boolean =>
  settings.mode === "sandbox" && !looksLikeProduction(settings);

async function greeting(settings: Settings, dataDir: string): Promise<string> {
  if (!hasDemo(settings)) return welcome(settings);
  const { ensureDemoAccounts } = await import("./demo/accounts");
  return welcome(settings, await ensureDemoAccounts(settings, dataDir));
}

async function fillDemo(settings: Settings, count: number, stop: Promise<void>): Promise<void> {
  if (!hasDemo(settings) || count === 0) return;
  const stopping = new AbortController();
  void stop.then(() => stopping.abort());
  const { makeDemoHistory } = await import("./demo/history");
  await makeDemoHistory(settings, count, stopping.signal);
}

export async function start({ dev, buildWeb }: StartOptions): Promise<void> {
  const given = loadVariables();
  await checkPort(given);
  if (!dev) await buildWeb();
  const stop = stopRequested();

  console.error("Preparing the database…");
  await withServices(given, "server", async (settings) => {
    console.error("Starting the web app and the worker…");
    const NYOTA_SUPERVISED = dev ? "dev" : "production";
    const web = supervise("web", { NYOTA_SUPERVISED, NYOTA_PREBUILT: "1" });
    // Next reloads the web app by itself; the worker is rebuilt each time it starts.
    const worker = supervise("worker", { NYOTA_SUPERVISED, NYOTA_PREBUILT: dev ? "" : "1" });
    try {
      const started = Promise.all([greeting(settings, given.DATA_DIR), web.ready, worker.ready]);
      const [text] = (await Promise.race([started, stop])) ?? [];
      if (text) console.log(text);
      if (dev) watch("lib", { recursive: true }, () => worker.restart());
      if (text) await fillDemo(settings, given.DEMO_CUSTOMERS, stop);
      await stop;
    } finally {
      await Promise.all([web.stop(), worker.stop()]);
    }
  });
  console.error("Stopped.");
}
