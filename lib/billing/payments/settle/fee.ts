import type { Books } from "@/lib/billing/books/books";
import type { Paid } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";

/** The gateway keeps its fee out of the payment, and a refund does not bring it back. */
export function bookFee(books: Books, payment: Payment, { fee, currency }: Paid): void {
  if (!fee) return;
  books.post({
    kind: "fee",
    description: `Fee on ${payment.reference}`,
    paymentId: payment.id,
    currency,
    legs: { fees: fee, gateway: -fee },
  });
}
