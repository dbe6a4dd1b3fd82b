import type { Currency } from "./money";

export const TAX_PIN_NAMES: Record<Currency, string> = { KES: "KRA PIN", PHP: "TIN" };
