import type { FreeChange } from "@/lib/billing/payments/record/draft-bill";
import { orderOf } from "@/lib/billing/payments/record/order";
import type { Attempt } from "@/lib/billing/payments/settle/settle";
import { payTo } from "@/lib/billing/books/pay-to";
import { proFormaUrl } from "@/lib/billing/transfers/view";
import type { Context } from "@/lib/context";
import type { UpgradeReply } from "@/lib/contract/change";
import type { PayReply } from "@/lib/contract/pay";
import { Refusal } from "@/lib/platform/errors";
import { formatMoney, type Minor, toMajor } from "@/lib/pricing/money";
import type { CheckoutReply } from "@/lib/contract/bills";
import { youNowHave } from "@/lib/pricing/catalog";

const sentence = (text: string | null): string => (text ?? "").replace(/[.!\s]*$/, ".");

/** Throws unless the payment is paid, or is now waiting for the payer as it should. */
export function requireOnCourse({ payment, acknowledged }: Attempt): void {
  const { reference, status, flow, checkoutUrl, failureCode, failureReason } = payment;
  if (status === "paid" || status === "refunded") return;
  if (status === "pending") {
    if (flow === "checkout" ? checkoutUrl : flow === "prompt" && acknowledged) return;
    if (flow === "transfer") return;
    const message = checkoutUrl
      ? "The bank wants this charge confirmed. Open checkoutUrl to do so; do not pay again."
      : "The outcome of this payment is not known yet. Do not pay again; check its reference.";
    throw new Refusal("payment_pending", message, {
      reference,
      checkoutUrl: checkoutUrl ?? undefined,
    });
  }
  if (failureCode === "gateway_error") {
    const message = `The payment could not be started: ${sentence(failureReason)} Nothing was charged; try again shortly.`;
    throw new Refusal("gateway_error", message, { reference });
  }
  const message = `The payment did not go through: ${sentence(failureReason)}`;
  throw new Refusal("payment_declined", message, { reference });
}

export function payReplyFor(attempt: Attempt): PayReply {
  requireOnCourse(attempt);
  const { reference, flow, checkoutUrl } = attempt.payment;
  if (flow === "checkout" && checkoutUrl) return { success: true, checkoutUrl, reference };
  const message =
    flow === "prompt"
      ? "STK Push sent! Please check your phone to enter your M-Pesa PIN."
      : "Payment processed successfully!";
  return { success: true, message, reference };
}

function changedReply(replacedScheduledChange: boolean, charged: Minor): UpgradeReply {
  const note = replacedScheduledChange ? " It replaces the change that was scheduled." : "";
  return {
    success: true,
    message: `Subscription upgraded successfully!${note}`,
    amountCharged: toMajor(charged),
    replacedScheduledChange,
  };
}

export function upgradeReplyFor(attempt: Attempt | FreeChange): UpgradeReply {
  if (!("payment" in attempt)) {
    const reply = changedReply(attempt.replacesScheduled, 0);
    return { ...reply, message: attempt.scheduled ?? reply.message };
  }
  requireOnCourse(attempt);
  const { reference, effect, amount } = attempt.payment;
  if (effect === "credit") {
    throw new Refusal(
      "subscription_changed",
      "The subscription changed while the card was charged, so the money went to credit. Preview the change again; credit pays first.",
      { reference },
    );
  }
  const order = orderOf(attempt.payment);
  const replaced = order.purpose === "change" && order.replacesScheduled;
  return { ...changedReply(replaced, Number(amount)), reference };
}

function checkoutReplyFor(attempt: Attempt | FreeChange): CheckoutReply {
  if (!("payment" in attempt)) {
    return {
      success: true,
      message: attempt.scheduled ?? youNowHave(attempt.terms),
    };
  }
  const reply = payReplyFor(attempt);
  const { reference, effect, flow } = attempt.payment;
  if (flow === "transfer" && !effect) {
    const due = formatMoney(Number(attempt.payment.amount), attempt.payment.currency);
    return { ...reply, message: `The order is placed. It is paid as soon as ${due} arrives.` };
  }
  if (effect === "credit") {
    throw new Refusal(
      "subscription_changed",
      "The subscription changed while this was being paid, so the money is now credit. Ask for a new quote; credit pays first.",
      { reference },
    );
  }
  const order = orderOf(attempt.payment);
  const changed = order.purpose === "change" && effect && flow !== "checkout";
  return changed ? { ...reply, message: youNowHave(order.terms) } : reply;
}

/** An order's reply also says where to send the money. */
export async function checkoutReplyWithOrder(
  { db, settings }: Context,
  attempt: Attempt | FreeChange,
): Promise<CheckoutReply> {
  const reply = checkoutReplyFor(attempt);
  if (!("payment" in attempt) || attempt.payment.flow !== "transfer") return reply;
  const { payment } = attempt;
  const organization = await db.organization.findUniqueOrThrow({
    where: { id: payment.organizationId },
  });
  return {
    ...reply,
    payTo: payTo(settings, organization) ?? undefined,
    proFormaUrl: proFormaUrl(settings.appUrl, payment),
  };
}
