import type { Books } from "@/lib/billing/books/books";
import { gatewayFor } from "@/lib/context";
import { invalidField } from "@/lib/platform/errors";
import { readMpesaNumber } from "@/lib/pricing/mpesa";

/** A typed number as `254XXXXXXXXX`, if this customer can pay from it. */
export function requireMpesaNumber({ ctx, customer }: Books, typed: string): string {
  const gateway = gatewayFor(ctx, customer.currency);
  if (!gateway.sendPrompt) {
    const problem = `M-Pesa does not take ${customer.currency}. Pay through ${gateway.name}, with the method "card".`;
    throw invalidField("method", problem, "wrong_gateway");
  }
  const number = readMpesaNumber(typed);
  if (number.ok) return number.phone;
  throw invalidField("phone", number.problem, number.carrier ? "unsupported_carrier" : undefined);
}
