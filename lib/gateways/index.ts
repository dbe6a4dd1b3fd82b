import type { Settings } from "@/lib/platform/settings";
import type { Gateway, GatewayId } from "./gateway";
import { createMaya } from "./maya";
import { createPaystack } from "./paystack";

/** Each gateway whose keys are set. */
export function createGateways(settings: Settings): Partial<Record<GatewayId, Gateway>> {
  return {
    ...(settings.paystack && { paystack: createPaystack(settings.paystack, settings) }),
    ...(settings.maya && { maya: createMaya(settings.maya, settings) }),
  };
}
