import type { Settings } from "@/lib/platform/settings";
import { isLoopback } from "@/lib/platform/settings/mode";
import type { Gateway } from "./gateway";

type Limits = Gateway["callsPerMinute"];

export type CallSettings = Pick<Settings, "gatewayTimeoutMs" | "gatewayCallsPerMinute">;

export const sameLimits = (limit: number): Limits => ({
  charge: limit,
  prompt: limit,
  lookup: limit,
  list_paid: limit,
  list_refunds: limit,
  list_disputes: limit,
});

export function callLimits(documented: Limits, baseUrl: string, settings: CallSettings): Limits {
  const limit = settings.gatewayCallsPerMinute ?? (isLoopback(baseUrl) ? 0 : null);
  return limit === null ? documented : sameLimits(limit);
}
