import type { Option } from "@/components/ui/choice";
import type { MethodView } from "@/lib/contract/methods";
import type { Billing } from "../context";
import { isUsable, problemOf } from "../methods/problem";
import { transferLabel } from "../transfer/pay-to";

/** A way to pay, with what a request says to choose it. A saved card's value is its id. */
export interface Way extends Option<string> {
  request: { method: string; paymentMethodId?: string };
  isDefault?: boolean;
}

function savedCards({ methods }: Billing): Way[] {
  const wayOf = (card: MethodView): Way => ({
    value: card.id,
    request: { method: "saved_method", paymentMethodId: card.id },
    label: card.label,
    icon: "card",
    hint:
      card.problem?.cause === "failing"
        ? "Its last payment failed"
        : (problemOf(card) ?? "Charged at once"),
    // Paying with a disputed card by hand is what lets renewals use it again.
    disabled: !isUsable(card) && card.problem?.cause !== "disputed",
    isDefault: card.isDefault,
  });
  return methods.filter(({ channel }) => channel === "card").map(wayOf);
}

function mpesa({ methods, mpesaCap, money, paybill }: Billing, amount: number): Way[] {
  if (mpesaCap === null) return [];
  const disabled = amount > mpesaCap;
  const way: Way = {
    value: "mobile_money",
    request: { method: "mobile_money" },
    label: "M-Pesa",
    icon: "phone",
    hint: disabled
      ? `Takes up to ${money(mpesaCap)} a payment. ${paybill ? "Choose another way." : "Top up credit in parts, or use a card."}`
      : "Enter your PIN on your phone",
    disabled,
    isDefault: methods.some(({ isDefault, phone }) => isDefault && phone),
  };
  return [way];
}

function hostedPage({ subscription, methods }: Billing): Way[] {
  const hasCard = methods.some(({ channel }) => channel === "card");
  const words =
    subscription.currency === "PHP"
      ? { label: "Maya", hint: "On Maya’s secure page" }
      : { label: hasCard ? "Another card" : "Card", hint: "On Paystack’s page, then saved" };
  return [{ value: "card", request: { method: "card" }, icon: "card", ...words }];
}

function transfer({ paybill, subscription }: Billing): Way[] {
  if (!paybill) return [];
  const way: Way = {
    value: "transfer",
    request: { method: "transfer" },
    label: transferLabel(paybill),
    icon: "receipt",
    hint: "You send it, with a pro forma invoice",
    isDefault: subscription.nextCharge?.needsAction === "transfer",
  };
  return [way];
}

/** Every way to pay this amount, the default first. Only a bill can be ordered and paid by transfer. */
export function waysToPay(billing: Billing, amount: number, isBill = false): Way[] {
  const rank = ({ isDefault, value }: Way): number =>
    !isDefault ? 0 : value === "transfer" ? 2 : 1;
  return [savedCards, mpesa, hostedPage, ...(isBill ? [transfer] : [])]
    .flatMap((waysOf) => waysOf(billing, amount))
    .toSorted((a, b) => rank(b) - rank(a));
}
