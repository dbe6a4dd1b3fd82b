import { laneOf, takeTurn } from "@/lib/billing/payments/call/pace";
import { checkRefundsJob } from "@/lib/billing/payments/deadlines";
import { applyDispute, applyRefundEvent } from "@/lib/billing/refunds/sync";
import type { Context } from "@/lib/context";
import type { GatewayId, WebhookHint } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { enqueue } from "@/lib/platform/queue/jobs";
import { addMs, DAY_MS, HOUR_MS, msBetween } from "@/lib/pricing/calendar";
import { checkPayment } from "./check-payment";
import { bookIfLost } from "./restore/from-webhook";

/** Acts on a stored webhook. Returns when to try again, or null when it is dealt with. */
export async function applyWebhook(ctx: Context, key: string): Promise<Date | null> {
  if (await dismissIfSettled(ctx, key)) return null;
  const webhook = await ctx.db.inboundWebhook.findUnique({ where: { key } });
  if (!webhook || webhook.appliedAt) return null;
  const hint = webhook.hint as WebhookHint;
  let payment = await findPayment(ctx, webhook.gateway, hint);
  if (
    !payment &&
    hint.about === "payment" &&
    hint.claimsPaid &&
    hint.reference?.startsWith("NI-")
  ) {
    const again = await bookIfLost(ctx, webhook.gateway, hint.reference, hint.gatewayId);
    if (again && msBetween(webhook.receivedAt, again) < DAY_MS) return again;
  }

  if (payment && !payment.effect) {
    const busyUntil = await takeTurn(ctx, laneOf(payment, "lookup"));
    if (busyUntil) return busyUntil;
    payment = (await checkPayment(ctx, payment, { type: "gateway" })).payment;
    const claimsMoney = hint.about !== "payment" || hint.claimsPaid;
    if (claimsMoney ? !payment.effect : payment.status === "pending") {
      // The gateway's lookup can trail its webhook. The daily sweep takes over in the end.
      const age = msBetween(webhook.receivedAt, ctx.now());
      const wait = Math.min(HOUR_MS, Math.max(2000, age));
      return claimsMoney && age < DAY_MS ? addMs(ctx.now(), wait) : null;
    }
  }

  if (payment && hint.about === "dispute") await applyDispute(ctx, payment, hint.dispute);
  if (payment && hint.about === "refund") {
    if (hint.refund) await applyRefundEvent(ctx, payment, hint.refund);
    else await enqueue(ctx.db, [checkRefundsJob(payment.reference)]);
  }
  await ctx.db.inboundWebhook.updateMany({ where: { key }, data: { appliedAt: ctx.now() } });
  return null;
}

/** Most webhooks tell of a payment that the charge's own answer has settled already. */
async function dismissIfSettled(ctx: Context, key: string): Promise<boolean> {
  const dismissed = await ctx.db.$executeRaw`
    UPDATE inbound_webhooks SET applied_at = ${ctx.now()}
    WHERE key = ${key} AND applied_at IS NULL AND hint ->> 'about' = 'payment'
      AND (SELECT effect FROM payments WHERE reference = hint ->> 'reference') IS NOT NULL`;
  return dismissed > 0;
}

async function findPayment(
  ctx: Context,
  gateway: GatewayId,
  hint: WebhookHint,
): Promise<Payment | null> {
  const { reference } = hint;
  const gatewayId = hint.about === "payment" ? hint.gatewayId : null;
  const byReference = reference ? await ctx.db.payment.findUnique({ where: { reference } }) : null;
  const payment =
    byReference ??
    (gatewayId ? await ctx.db.payment.findFirst({ where: { gatewayId, gateway } }) : null);
  return payment?.gateway === gateway ? payment : null;
}
