import type { Books } from "@/lib/billing/books/books";
import type { Customer, SavedMethod } from "@/lib/billing/books/customer";
import { payTo } from "@/lib/billing/books/pay-to";
import { requireMpesaNumber } from "@/lib/billing/methods/mpesa-number";
import { findMethod } from "@/lib/billing/methods/save";
import type { PayWith } from "@/lib/contract/pay";
import { invalidField, Refusal } from "@/lib/platform/errors";

/** Where the money comes from. */
export type Source =
  | { flow: "checkout" | "credit" | "transfer" }
  | { flow: "prompt"; phone: string; method?: SavedMethod }
  | { flow: "saved_card"; method: SavedMethod };

export const sourceOf = (method: SavedMethod): Source =>
  method.phone ? { flow: "prompt", phone: method.phone, method } : { flow: "saved_card", method };

export function findSource(books: Books, payWith: PayWith): Source {
  switch (payWith.method) {
    case "card":
      return { flow: "checkout" };
    case "transfer":
      if (payTo(books.ctx.settings, books.customer)) return { flow: "transfer" };
      throw invalidField(
        "method",
        "This organization cannot pay by transfer. Choose another method.",
      );
    case "credit":
      return { flow: "credit" };
    case "saved_method":
      return sourceOf(findMethod(books, payWith.paymentMethodId));
    case "mobile_money":
      return { flow: "prompt", phone: requireMpesaNumber(books, payWith.phone) };
  }
}

export function blockingCharge(customer: Customer, source: Source): string | undefined {
  const phone = source.flow === "prompt" ? source.phone : null;
  return customer.openCharges.find((open) => open.flow === source.flow && open.phone === phone)
    ?.reference;
}

const CARD_UNRESOLVED =
  "An earlier card charge is still being confirmed. Do not pay again; check its reference.";

export function refuseIfBlocked(customer: Customer, source: Source): void {
  const reference = blockingCharge(customer, source);
  if (!reference) return;
  const message =
    source.flow === "prompt"
      ? "An M-Pesa prompt is already open on this number. Answer it, or wait for it to expire."
      : CARD_UNRESOLVED;
  throw new Refusal("payment_pending", message, { reference });
}

/** A prompt or a bank's challenge waits for the payer, but a card may have paid this bill already. */
export function refuseIfCardMayHavePaid(customer: Customer, billKey: string): void {
  const open = customer.openCharges.find(
    (charge) => charge.billKey === billKey && charge.flow === "saved_card" && !charge.challenged,
  );
  if (open) throw new Refusal("payment_pending", CARD_UNRESOLVED, { reference: open.reference });
}
