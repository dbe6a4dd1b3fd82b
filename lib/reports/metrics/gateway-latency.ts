import { Histogram } from "prom-client";
import type { Context } from "@/lib/context";
import { onGatewayCall } from "@/lib/gateways/latency";
import { addCounts, type Count } from "./counts";

export const GATEWAY_LATENCY = {
  name: "nyota_gateway_call_seconds",
  help: "How long calls to the gateways took, from every web and worker process.",
};

const BUCKETS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 15];
const SHARE_MS = 2_000;

/** Adds this process's gateway calls to the shared counters. Gives the way to stop. */
export function shareGatewayLatency(ctx: Context): () => Promise<void> {
  const fresh = (): Histogram =>
    new Histogram({
      ...GATEWAY_LATENCY,
      buckets: BUCKETS,
      labelNames: ["gateway", "operation", "outcome"],
      registers: [],
    });
  let unshared: Histogram | null = null;

  async function share(): Promise<void> {
    const histogram = unshared;
    unshared = null;
    if (!histogram) return;
    const { values } = await histogram.get();
    const counts = values.map(({ metricName = "", labels, value }): Count => ({
      name: metricName,
      labels,
      value,
    }));
    await addCounts(ctx, counts).catch((error: unknown) =>
      ctx.log.warn({ err: error }, "Some gateway timings were not recorded"),
    );
  }

  const timer = setInterval(() => void share(), SHARE_MS).unref();
  const stopListening = onGatewayCall(({ seconds, ...labels }) =>
    (unshared ??= fresh()).observe(labels, seconds),
  );
  return () => {
    clearInterval(timer);
    stopListening();
    return share();
  };
}
