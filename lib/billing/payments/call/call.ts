import { type Actor, type Context, gatewayFor } from "@/lib/context";
import type { Payment } from "@/lib/platform/db/generated/client";
import type { ChargeAnswer } from "@/lib/gateways/gateway";
import { decrypt } from "@/lib/platform/secrets";
import { heedThrottle } from "./pace";
import type { Recorded } from "../record/record";
import { settle } from "../settle/settle";

export interface Attempt {
  payment: Payment;
  /** The gateway said that it has the request, so a prompt is on its way. */
  acknowledged: boolean;
}

/** The second of a payment's three steps. No transaction is open while the gateway thinks. */
export async function callGateway(ctx: Context, recorded: Recorded): Promise<ChargeAnswer> {
  const { currency, reference, flow } = recorded.payment;
  const answer = await confirmRefusal(ctx, recorded.payment, await send(ctx, recorded));
  if (answer.outcome === "unknown" || answer.outcome === "unavailable") {
    ctx.log.warn(
      { reference, outcome: answer.outcome, reason: answer.reason },
      "gateway call failed",
    );
  }
  if (flow !== "checkout") await heedThrottle(ctx, { currency, call: "charge" }, answer);
  return answer;
}

async function send(ctx: Context, { payment, source }: Recorded): Promise<ChargeAnswer> {
  const gateway = gatewayFor(ctx, payment.currency);
  const { reference, currency, description, email } = payment;
  if (!email) return { outcome: "refused", reason: "There is no email address to pay under." };
  const returnUrl = `${ctx.settings.appUrl}/billing`;
  const request = { reference, currency, description, email, amount: Number(payment.amount) };

  if (source.flow === "checkout") return gateway.openCheckout({ ...request, returnUrl });
  if (source.flow === "prompt" && gateway.sendPrompt) {
    return gateway.sendPrompt({ ...request, phone: source.phone });
  }
  if (source.flow === "saved_card" && source.method.encryptedToken && gateway.chargeCard) {
    const token = decrypt(source.method.encryptedToken, ctx.settings.encryptionKey);
    return gateway.chargeCard({ ...request, token, returnUrl });
  }
  return { outcome: "refused", reason: `${gateway.name} does not offer this way to pay.` };
}

/** A repeat can be turned down while the first charge under its reference is alive. */
async function confirmRefusal(
  ctx: Context,
  payment: Payment,
  answer: ChargeAnswer,
): Promise<ChargeAnswer> {
  const turnedDown = answer.outcome === "refused" || answer.outcome === "declined";
  if (!payment.inDoubt || !turnedDown) return answer;
  const first = await gatewayFor(ctx, payment.currency).lookUp(payment);
  if (first.outcome === "not_found" || first.outcome === "declined") return answer;
  return "reason" in first ? { outcome: "unknown", reason: first.reason } : first;
}

/** Takes the gateway's answer to a charge into the books. */
export async function applyAnswer(
  ctx: Context,
  payment: Payment,
  answer: ChargeAnswer,
  actor: Actor,
): Promise<Attempt> {
  if (answer.outcome === "pending" && (payment.flow === "checkout" || !answer.url)) {
    const data = { checkoutUrl: answer.url ?? null, gatewayId: answer.gatewayId ?? null };
    if (data.checkoutUrl ?? data.gatewayId) {
      await ctx.db.payment.updateMany({ where: { id: payment.id, effect: null }, data });
    }
    return { payment: { ...payment, ...data }, acknowledged: true };
  }
  if (answer.outcome === "paid" || answer.outcome === "declined" || answer.outcome === "pending") {
    return { payment: await settle(ctx, payment, answer, actor), acknowledged: true };
  }
  // Nobody has the address of a checkout that did not open, so only there is "unknown" harmless.
  if (answer.outcome === "unknown" && payment.flow !== "checkout") {
    // The webhook may have settled it while the call hung.
    const current = await ctx.db.payment.findUniqueOrThrow({ where: { id: payment.id } });
    return { payment: current, acknowledged: false };
  }
  const failure = { outcome: "declined", code: "gateway_error", reason: answer.reason } as const;
  return { payment: await settle(ctx, payment, failure, actor), acknowledged: false };
}
