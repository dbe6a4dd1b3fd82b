import {
  type Check,
  checkPayment,
  mayCheckOnDemand,
} from "@/lib/billing/reconciliation/check-payment";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import type { Caller, Context } from "@/lib/context";
import type { VerifyReply } from "@/lib/contract/maya";
import type { Payment } from "@/lib/platform/db/generated/client";
import { type ErrorCode, Refusal } from "@/lib/platform/errors";

const AGAIN = "Nothing was charged; start a new checkout.";

function whyUnpaid({ payment, outcome }: Check): [ErrorCode, string] {
  const { status, failureCode, failureReason } = payment;
  if (status === "refunded") return ["checkout_refunded", "This payment has been refunded."];
  if (status === "pending") {
    const advice =
      outcome === "unknown" || outcome === "unavailable"
        ? "Maya could not be asked just now. Verify again shortly; do not pay again."
        : "Finish it on Maya's page, then verify again.";
    return ["payment_pending", `The payment is still pending. ${advice}`];
  }
  if (failureCode === "expired") return ["checkout_expired", `The checkout expired. ${AGAIN}`];
  if (failureCode === "cancelled") {
    return ["checkout_cancelled", `The checkout was cancelled. ${AGAIN}`];
  }
  return ["payment_declined", `The payment failed: ${failureReason}`];
}

const paidMessage = ({ effect }: Payment): string =>
  effect === "subscription"
    ? "Payment verified. The subscription is active."
    : "Payment verified. It could not go to the subscription, so it was added to credit.";

/** Asks Maya about a checkout, settles what it says, and refuses unless that is "paid". */
export async function verifyCheckout(
  ctx: Context,
  { organizationId, actor }: Caller,
  checkoutId: string,
): Promise<VerifyReply> {
  const stored = await ctx.db.payment.findFirst({
    where: { organizationId, gatewayId: checkoutId },
  });
  if (!stored) {
    throw new Refusal(
      "not_found",
      "This organization has no such checkout. Send the checkoutId that creating it gave.",
    );
  }
  const check: Check = (await mayCheckOnDemand(ctx, stored))
    ? await checkPayment(ctx, stored, actor)
    : { payment: stored, outcome: "unavailable" };
  if (check.reversed) {
    await checkRefunds(ctx, stored.reference);
    check.payment = await ctx.db.payment.findUniqueOrThrow({ where: { id: stored.id } });
  }
  const { reference, status } = check.payment;
  if (status === "paid") return { message: paidMessage(check.payment), reference };
  throw new Refusal(...whyUnpaid(check), { reference });
}
