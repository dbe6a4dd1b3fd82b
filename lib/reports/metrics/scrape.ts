import { AggregatorRegistry } from "prom-client";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import type { RequestHeaders } from "@/lib/platform/headers";
import { sameSecret } from "@/lib/platform/secrets";
import { type Count, readCounts } from "./counts";
import { GATEWAY_LATENCY } from "./gateway-latency";
import { GAUGES } from "./gauges";

const COUNTED = [
  {
    // Counted by a trigger, in the commit that gives the payment its outcome.
    name: "nyota_payments_total",
    help: "Payments by outcome. One that fails and is then paid counts under both.",
    type: "counter",
  },
  { ...GATEWAY_LATENCY, type: "histogram" },
];

export function requireMetricsToken({ settings }: Context, headers: RequestHeaders): void {
  if (!settings.metricsToken) {
    throw new Refusal("not_found", "Metrics are off. Set METRICS_TOKEN to turn them on.");
  }
  // Not `bearerToken`: the operator chooses this token, and it may hold spaces.
  const given = /^bearer\s+(.+)$/i.exec(headers.get("authorization") ?? "")?.[1] ?? "";
  if (sameSecret(given, settings.metricsToken)) return;
  throw new Refusal("unauthorized", "Send METRICS_TOKEN as “Authorization: Bearer <token>”.");
}

/** The metrics of the whole installation, in Prometheus's text format. */
export async function scrape(ctx: Context): Promise<Response> {
  const counts = await readCounts(ctx);
  const metrics: object[] = COUNTED.map((metric) => ({
    ...metric,
    values: counts
      .filter(({ name }) => name.startsWith(metric.name))
      .map(({ name, labels, value }) => ({ metricName: name, labels, value })),
  }));
  // One at a time, so that a scrape takes a single connection from the payers.
  for (const { name, help, query } of GAUGES) {
    const values = await ctx.db.$queryRaw<Omit<Count, "name">[]>`
      SELECT labels, value::float8 FROM (${query(ctx.now())}) gauge`;
    metrics.push({ name, help, type: "gauge", values });
  }
  const registry = AggregatorRegistry.aggregate([
    metrics.map((metric) => ({ ...metric, aggregator: "first" })),
  ]);
  return new Response(await registry.metrics(), {
    headers: { "content-type": registry.contentType },
  });
}
