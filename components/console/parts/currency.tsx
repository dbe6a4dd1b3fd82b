"use client";

import type { ReactNode } from "react";
import { type Format, formatFor } from "@/components/format";
import type { Currency } from "@/lib/pricing/money";
import { Tabs } from "./filters";
import { useStaff } from "./staff";
import { useFilters } from "./use-filters";

/** The one that the address names, or else the seller's first. */
export function useCurrency(): Format & { currency: Currency } {
  const { currencies } = useStaff();
  const [filters] = useFilters();
  const currency = currencies.find((each) => each === filters.currency) ?? currencies[0] ?? "KES";
  return { currency, ...formatFor(currency) };
}

export function CurrencyTabs(): ReactNode {
  const { currencies } = useStaff();
  const options = Object.fromEntries(currencies.map((currency) => [currency, currency]));
  return currencies.length > 1 && <Tabs label="Currency" name="currency" options={options} />;
}
