import { route } from "@/lib/api/http/route";
import { requireMetricsToken, scrape } from "@/lib/reports/metrics/scrape";

export const operationsRoutes = [
  route({
    method: "GET",
    path: "/metrics",
    summary: "Get the metrics of the whole installation, for Prometheus",
    description: "Takes `METRICS_TOKEN` as its bearer token, and is not found when that is unset.",
    access: "public",
    refusals: ["unauthorized", "not_found"],
    reply: { mediaType: "text/plain" },
    handle({ ctx, request }) {
      requireMetricsToken(ctx, request.headers);
      return scrape(ctx);
    },
  }),
];
