import { type Context, gatewayOf } from "@/lib/context";
import type { ChargeAnswer } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlagAgain } from "@/lib/platform/flags";
import { decrypt } from "@/lib/platform/secrets";
import { isAutomatic } from "../record/order";
import type { Recorded } from "../record/record";
import { chargeLane, countCall, heedThrottle } from "./pace";
import { isSellersTrouble, reportTrouble } from "./trouble";

/** The second of a payment's three steps: ask its gateway for the money. */
export async function callGateway(ctx: Context, recorded: Recorded): Promise<ChargeAnswer> {
  const { reference, flow } = recorded.payment;
  const lane = chargeLane(recorded.payment.gateway, flow);
  // The worker has taken its turn already.
  if (flow !== "checkout" && !isAutomatic(recorded.payment)) await countCall(ctx, lane);
  const answer = await confirmRefusal(ctx, recorded.payment, await sendVouched(ctx, recorded));
  if (isSellersTrouble(answer)) await reportTrouble(ctx, recorded.payment, flow, answer);
  if (answer.outcome === "unknown" || answer.outcome === "unavailable") {
    ctx.log.warn(
      { reference, outcome: answer.outcome, reason: answer.reason },
      "gateway call failed",
    );
  }
  if (flow !== "checkout") await heedThrottle(ctx, lane, answer);
  return answer;
}

/** Neither gateway says how much metadata it takes, and a voucher is not worth losing a payment for. */
async function sendVouched(ctx: Context, recorded: Recorded): Promise<ChargeAnswer> {
  const answer = await send(ctx, recorded);
  if (answer.outcome !== "refused" || !/\bmetadata\b/i.test(answer.reason)) return answer;
  await raiseFlagAgain(ctx.db, {
    kind: "gateway_trouble",
    subject: `${recorded.payment.gateway}:voucher`,
    message: `A payment was sent without its voucher, so a restore that loses it will need admin rebook. ${answer.reason}`,
  });
  return send(ctx, { ...recorded, metadata: undefined });
}

async function send(ctx: Context, recorded: Recorded): Promise<ChargeAnswer> {
  const { payment, source, metadata, returnUrl = `${ctx.settings.appUrl}/billing` } = recorded;
  const gateway = gatewayOf(ctx, payment);
  const { reference, currency, description, email } = payment;
  if (!email) {
    const reason = "There is no email address to pay under.";
    return { outcome: "refused", reason, aboutPayer: true };
  }
  const amount = Number(payment.amount);
  const request = { reference, currency, description, email, metadata, amount };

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
  if (answer.outcome === "unknown" && answer.duplicate && !payment.inDoubt) {
    // A restore has lost an earlier try. If that failed, this one has yet to be made.
    const earlier = await gatewayOf(ctx, payment).lookUp(payment);
    if (earlier.outcome !== "declined") return answer;
    return { outcome: "unavailable", reason: answer.reason, retryAfterMs: 0 };
  }
  const turnedDown = answer.outcome === "refused" || answer.outcome === "declined";
  if (!payment.inDoubt || !turnedDown) return answer;
  const first = await gatewayOf(ctx, payment).lookUp(payment);
  if (first.outcome === "not_found" || first.outcome === "declined") return answer;
  return "reason" in first ? { outcome: "unknown", reason: first.reason } : first;
}
