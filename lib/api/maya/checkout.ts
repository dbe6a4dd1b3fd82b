import { randomUUID } from "node:crypto";
import { requireOnCourse } from "@/lib/api/payment-replies";
import { pay } from "@/lib/billing/payments/pay";
import { draftPayment } from "@/lib/billing/payments/record/draft-payment";
import type { Caller, Context } from "@/lib/context";
import type { CheckoutReply, CheckoutRequest } from "@/lib/contract/maya";
import type { Payment } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { cycleOf } from "./words";

export function checkoutReplyFor(payment: Payment): CheckoutReply {
  requireOnCourse({ payment, acknowledged: false });
  const { gatewayId, checkoutUrl, reference } = payment;
  if (gatewayId && checkoutUrl) return { checkoutId: gatewayId, url: checkoutUrl, reference };
  // The first try died before it stored the address, and the checkout was paid all the same.
  const message = "This checkout has been paid already. Do not pay again; check its reference.";
  throw new Refusal("payment_pending", message, { reference });
}

export async function createCheckout(
  ctx: Context,
  caller: Caller,
  { interval = "monthly", seats = 1, returnUrl }: CheckoutRequest,
): Promise<CheckoutReply> {
  const { payment } = await pay(ctx, caller, (books) =>
    draftPayment(books, {
      payWith: { method: "card" },
      payFor: { purpose: "purchase", terms: { plan: "pro", seats, cycle: cycleOf(interval) } },
      returnUrl,
    }),
  );
  if (payment.userId) {
    await ctx.db.user.updateMany({
      where: { id: payment.userId, mayaCustomerId: null },
      data: { mayaCustomerId: randomUUID() },
    });
  }
  return checkoutReplyFor(payment);
}
