import type { Interval } from "@/lib/contract/maya";
import type { Cycle } from "@/lib/pricing/catalog";

export const intervalOf = (cycle: Cycle): Interval => (cycle === "yearly" ? "annually" : cycle);
export const cycleOf = (interval: Interval): Cycle =>
  interval === "annually" ? "yearly" : interval;
