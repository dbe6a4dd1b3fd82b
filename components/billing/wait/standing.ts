import { formatFor } from "@/components/format";
import type { IconName } from "@/components/ui/icon";
import type { Tone } from "@/components/ui/tone";
import type { LinkPaymentView } from "@/lib/contract/bills";
import type { PaymentView } from "@/lib/contract/payments";
import { formatPhone } from "@/lib/pricing/mpesa";
import { youNowHave } from "../bill/wording";

/** A payment being watched. Someone who pays through a link is told less about it. */
export type Followed = LinkPaymentView & Partial<PaymentView>;

export interface Standing {
  tone: Tone;
  icon: IconName;
  headline: string;
  detail: string;
}

/** The money came, but its bill no longer held. */
export const missedItsBill = ({ appliedTo, purpose }: Followed): boolean =>
  appliedTo === "credit" && purpose !== "top_up";

function whatItBought(payment: Followed): string {
  const { purpose, plan, seats, periodEnd, currency } = payment;
  if (purpose === "top_up") return "It was added to your credit.";
  if (purpose === "change" && plan && seats) return youNowHave(plan, seats);
  if (!periodEnd) return "Thank you. We are mailing you the receipt.";
  const through = `paid through ${formatFor(currency).date(periodEnd)}.`;
  return purpose ? `Your plan is ${through}` : `Thank you. The plan is ${through}`;
}

function paid(payment: Followed): Standing {
  const good = { tone: "good", icon: "check" } as const;
  if (missedItsBill(payment)) {
    const detail =
      payment.purpose === "change"
        ? "This change was not made: its price was out of date when the money came. You can finish it with your credit."
        : "This bill was already paid, or had changed, when the money came. It will come off the next one.";
    return { tone: "warn", icon: "wallet", headline: "Paid, and kept as credit", detail };
  }
  if (!payment.addsCard) return { ...good, headline: "Paid", detail: whatItBought(payment) };
  const amount = formatFor(payment.currency).money(payment.amount);
  return { ...good, headline: "Card checked", detail: `The ${amount} is in your credit.` };
}

const waiting = (icon: IconName, headline: string, detail: string): Standing => ({
  tone: "info",
  icon,
  headline,
  detail,
});

/** Where a payment stands, in words. */
export function standingOf(payment: Followed, promptOpen: boolean, cameBack = false): Standing {
  const { status, flow, phone, checkoutUrl } = payment;
  if (status === "paid") return paid(payment);
  if (status === "refunded") {
    return { tone: "neutral", icon: "back", headline: "Refunded", detail: "It was paid back." };
  }
  if (status === "failed") {
    const detail = payment.failureReason ?? "The payment did not go through.";
    return { tone: "bad", icon: "close", headline: "Not paid", detail };
  }
  if (promptOpen) {
    const on = phone ? ` on ${formatPhone(phone).replaceAll(" ", "\u00a0")}` : "";
    return waiting("phone", "Check your phone", `Enter your M-Pesa PIN${on} to pay.`);
  }
  if (flow === "checkout" && checkoutUrl) {
    return cameBack
      ? waiting("card", "Not paid yet", "You came back before paying.")
      : waiting("clock", "Not confirmed yet", "If you have just paid, it will show here shortly.");
  }
  if (checkoutUrl) {
    return waiting("lock", "Your bank wants to confirm", "Confirm this charge; do not pay again.");
  }
  const detail =
    flow === "prompt"
      ? "If you entered your PIN, wait: your payment will count. If no prompt came, send it again."
      : "The bank has not answered yet. Do not pay again: if it went through, it will count.";
  return waiting("clock", "Still checking", detail);
}
