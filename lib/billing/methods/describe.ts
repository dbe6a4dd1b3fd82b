import type { SavedMethod } from "@/lib/billing/books/customer";
import { wallClock } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { formatPhone } from "@/lib/pricing/mpesa";

export const phoneLabel = (phone: string): string => `M-Pesa ${formatPhone(phone)}`;

export function methodLabel(method: Pick<SavedMethod, "phone" | "brand" | "last4">): string {
  if (method.phone) return phoneLabel(method.phone);
  const brand = method.brand?.replace(/^./, (first) => first.toUpperCase()) ?? "Card";
  return method.last4 ? `${brand} ending ${method.last4}` : brand;
}

/** A card works to the end of its expiry month. */
export function expiredBy(card: SavedMethod, instant: Date, currency: Currency): boolean {
  if (card.expYear === null || card.expMonth === null) return false;
  return wallClock(instant, currency).getTime() >= Date.UTC(card.expYear, card.expMonth, 1);
}
