import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { Logger } from "pino";
import type { Settings } from "@/lib/platform/settings";

const DRAIN_MARGIN_MS = 10_000;

/** With plenty of memory around, V8 lets the heap reach four times its live size between sweeps. */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=50");
}

/** Optimizing Prisma's and the fonts' WebAssembly takes 50 MB that is never given back. */
export function leaveWasmUnoptimized(): void {
  setFlagsFromString("--no-wasm-dynamic-tiering");
  setFlagsFromString("--no-wasm-tier-up");
}

/** Tells `start`, if it launched this process, that it is ready. */
export function reportReady(): void {
  if (process.connected) process.send?.("ready", () => {});
}

/** Waits for work under way, for as long as a gateway call may take and a little more. */
export async function drain(
  work: Promise<unknown>,
  settings: Settings,
  log: Logger,
): Promise<void> {
  log.info("Stopping once the work under way is done");
  const limit = sleep(settings.gatewayTimeoutMs + DRAIN_MARGIN_MS, false, { ref: false });
  const finished = await Promise.race([work.then(() => true), limit]);
  if (!finished) log.warn("Stopped with work unfinished; a worker will pick it up");
}
