import type { SavedMethod } from "@/lib/billing/books/customer";
import { formatPhone } from "@/lib/pricing/mpesa";

export const phoneLabel = (phone: string): string => `M-Pesa ${formatPhone(phone)}`;

export function methodLabel(method: Pick<SavedMethod, "phone" | "brand" | "last4">): string {
  if (method.phone) return phoneLabel(method.phone);
  const brand = method.brand?.replace(/^./, (first) => first.toUpperCase()) ?? "Card";
  return method.last4 ? `${brand} ending ${method.last4}` : brand;
}
