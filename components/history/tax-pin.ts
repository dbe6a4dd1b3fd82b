import type { Currency } from "@/lib/pricing/money";

export const TAX_PIN_NAMES: Record<Currency, string> = { KES: "KRA PIN", PHP: "TIN" };
