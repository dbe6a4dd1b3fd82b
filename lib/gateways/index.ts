import type { Currency } from "@/lib/pricing/money";
import type { Settings } from "@/lib/platform/settings";
import type { Gateway } from "./gateway";
import { createMaya } from "./maya";
import { createPaystack } from "./paystack";

/** The gateway of each currency whose keys are set. */
export function createGateways(settings: Settings): Partial<Record<Currency, Gateway>> {
  return {
    ...(settings.paystack && { KES: createPaystack(settings.paystack, settings) }),
    ...(settings.maya && { PHP: createMaya(settings.maya, settings) }),
  };
}
