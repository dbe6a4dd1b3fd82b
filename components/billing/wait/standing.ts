import { formatFor } from "@/components/format";
import type { IconName } from "@/components/ui/icon";
import type { Tone } from "@/components/ui/tone";
import type { LinkPaymentView } from "@/lib/contract/bills";
import { formatPhone } from "@/lib/pricing/mpesa";

/** A payment being watched. Someone who pays through a link is told less about it. */
export type Followed = LinkPaymentView & { phone?: string | null };

export interface Standing {
  tone: Tone;
  icon: IconName;
  headline: string;
  detail: string;
}

function paid({ appliedTo, periodEnd, currency }: Followed): Standing {
  if (appliedTo === "credit") {
    const detail =
      "This bill was already paid, or had changed, when the money came. It will come off the next one.";
    return { tone: "warn", icon: "wallet", headline: "Paid, and kept as credit", detail };
  }
  const detail = periodEnd
    ? `The plan is paid through ${formatFor(currency).date(periodEnd)}.`
    : "Thank you. We are mailing you the receipt.";
  return { tone: "good", icon: "check", headline: "Paid", detail };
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
  if (flow === "transfer") {
    return waiting(
      "receipt",
      "Waiting for your transfer",
      "This page changes when the money lands.",
    );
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
