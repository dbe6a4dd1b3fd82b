import type { PriceBook } from "@/lib/pricing/catalog";
import { formatCount } from "@/lib/pricing/money";

/** "51–500", or "5,001+" for the last tier. */
export function seatRange({ tiers }: Pick<PriceBook, "tiers">, index: number): string {
  const [from = 1, next] = [tiers[index]?.fromSeats, tiers[index + 1]?.fromSeats];
  if (next === undefined) return `${formatCount(from)}+`;
  return next === from + 1 ? formatCount(from) : `${formatCount(from)}–${formatCount(next - 1)}`;
}
