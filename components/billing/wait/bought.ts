import { formatFor } from "@/components/format";
import type { PaymentView } from "@/lib/contract/payments";
import { youNowHave } from "@/lib/pricing/catalog";
import type { Standing } from "./standing";

/** The money came, but too late for the change that it was for. */
export const missedItsChange = ({ status, appliedTo, purpose }: PaymentView): boolean =>
  status === "paid" && purpose === "change" && appliedTo === "credit";

/** What a member is told of a paid payment, where that is more than a link's holder would be. */
export function whatItBought(payment: PaymentView): Partial<Standing> {
  const { status, purpose, plan, planName, seats } = payment;
  if (status !== "paid") return {};
  if (missedItsChange(payment)) {
    return {
      detail:
        "This change was not made: its price was out of date when the money came. You can finish it with your credit.",
    };
  }
  if (purpose === "change" && plan && planName && seats) {
    return { detail: youNowHave({ plan, planName, seats }) };
  }
  if (purpose !== "top_up") return {};
  const detail = `The ${formatFor(payment.currency).money(payment.amount)} is in your credit.`;
  const headline = payment.addsCard ? "Card checked" : "Paid";
  return { tone: "good", icon: "check", headline, detail };
}
