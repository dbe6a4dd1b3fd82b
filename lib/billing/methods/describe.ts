import type { SavedMethod } from "@/lib/billing/books/customer";
import { cardLabel } from "@/lib/gateways/card-label";
import { formatPhone } from "@/lib/pricing/mpesa";

export const phoneLabel = (phone: string): string => `M-Pesa ${formatPhone(phone)}`;

export function methodLabel(method: Pick<SavedMethod, "phone" | "brand" | "last4">): string {
  return method.phone ? phoneLabel(method.phone) : cardLabel(method.brand, method.last4);
}
