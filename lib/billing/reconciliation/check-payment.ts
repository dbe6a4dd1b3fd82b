import { heedThrottle, laneOf, pausedUntil, takeTurn } from "@/lib/billing/payments/call/pace";
import { isSellersTrouble, reportTrouble } from "@/lib/billing/payments/call/trouble";
import {
  nextCheckAt,
  PROMPT_LIMIT_MS,
  SILENCE_LIMIT_MS,
  unpaidLimitMs,
  unrecordedLimitMs,
} from "@/lib/billing/payments/deadlines";
import { watchedPayment } from "@/lib/billing/payments/read";
import { settle, type Verdict } from "@/lib/billing/payments/settle/settle";
import { type Actor, type Context, gatewayOf } from "@/lib/context";
import type { LookupAnswer } from "@/lib/gateways/gateway";
import { isWithinLimit } from "@/lib/identity/limits";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { addMs, msBetween } from "@/lib/pricing/calendar";
import { isAutomatic } from "@/lib/billing/payments/record/order";
import { paidForAnother, rebook } from "./restore/rebook";

const ON_DEMAND_GAP_MS = 2000;

export interface Check {
  payment: Payment;
  outcome: LookupAnswer["outcome"];
  /** The gateway has given some or all of it back, which the books may not show yet. */
  reversed?: boolean;
}

/** Asks the gateway about a payment and settles what it says, or what its deadline says. */
export async function checkPayment(ctx: Context, payment: Payment, actor: Actor): Promise<Check> {
  const gateway = gatewayOf(ctx, payment);
  const age = msBetween(payment.openedAt, ctx.now());
  const answer = await gateway.lookUp(payment);
  const { outcome } = answer;
  await heedThrottle(ctx, laneOf(payment, "lookup"), answer);

  if (outcome === "paid") {
    const settled = paidForAnother(ctx, payment, answer)
      ? await rebook(ctx, { gateway: gateway.id, paid: answer })
      : await settle(ctx, payment, answer, actor);
    return { outcome, reversed: answer.reversed, payment: settled ?? payment };
  }
  if (payment.status !== "pending") return { outcome, payment };
  if (outcome === "declined") {
    const verdict = { ...answer, mayStillBePaid: answer.code === "declined" };
    return { outcome, payment: await settle(ctx, payment, verdict, actor) };
  }

  if (outcome === "pending" || outcome === "not_found") {
    const open = await noteDenial(ctx, payment, outcome === "not_found");
    const limit = outcome === "pending" ? unpaidLimitMs(open, gateway) : unrecordedLimitMs(open);
    if (age < limit) return { outcome, payment: open };
    return { outcome, payment: await settle(ctx, open, expiry(open, outcome), actor) };
  }
  // One lookup that goes astray is no outage.
  if (isSellersTrouble(answer) && (outcome === "unavailable" || age >= PROMPT_LIMIT_MS)) {
    await reportTrouble(ctx, payment, "lookup", answer);
  }
  if (age >= SILENCE_LIMIT_MS) {
    await raiseFlag(ctx.db, {
      kind: "gateway_silent",
      subject: payment.reference,
      message: `Still unresolved after a day, and ${gateway.name} cannot be asked: ${answer.reason}`,
      organizationId: payment.organizationId,
      reference: payment.reference,
    });
  }
  return { outcome, payment };
}

async function noteDenial(ctx: Context, payment: Payment, denied: boolean): Promise<Payment> {
  if (denied === (payment.deniedSince !== null)) return payment;
  const data = { deniedSince: denied ? ctx.now() : null };
  await ctx.db.payment.updateMany({ where: { id: payment.id, status: "pending" }, data });
  return { ...payment, ...data };
}

function expiry(payment: Payment, outcome: "pending" | "not_found"): Verdict {
  if (outcome === "not_found" && isAutomatic(payment)) {
    return { outcome: "unsent", denied: true };
  }
  const reason = expiryReason(payment, outcome);
  return { outcome: "declined", code: "expired", reason, mayStillBePaid: true };
}

function expiryReason({ flow }: Payment, outcome: "pending" | "not_found"): string {
  if (outcome === "not_found")
    return "The request never reached the gateway, so nothing was charged. Try again.";
  if (flow === "prompt")
    return "The M-Pesa prompt expired before it was answered. Unlock the phone, then send it again.";
  if (flow === "checkout") return "The checkout expired before it was paid. Start a new one.";
  return "The charge expired before the bank confirmed it. Try again, or pay another way.";
}

/** One round of the reconciler. Returns when to look again, or null when there is no need. */
export async function reconcile(ctx: Context, reference: string): Promise<Date | null> {
  const stored = await watchedPayment(ctx.db, reference);
  if (!stored) return null;
  const busyUntil = await takeTurn(ctx, laneOf(stored, "lookup"));
  if (busyUntil) return busyUntil;

  const { payment } = await checkPayment(ctx, stored, { type: "system" });
  if (!payment.watchUntil) return null;
  if (payment.status === "pending" || ctx.now() < payment.watchUntil) {
    return nextCheckAt(payment, gatewayOf(ctx, payment), ctx.now());
  }
  // A renewal that has been sent again since has a new watch, which must stay.
  const { id, watchUntil } = payment;
  await ctx.db.payment.updateMany({ where: { id, watchUntil }, data: { watchUntil: null } });
  return null;
}

/** One person's polling must leave the gateway's allowance to everyone else. */
export const mayCheckOnDemand = (ctx: Context, payment: Payment): Promise<boolean> =>
  isWithinLimit(ctx, "lookups", payment.userId ?? payment.organizationId);

/** For someone who is watching a payment: asks the gateway first, but not too often. */
export async function refresh(ctx: Context, payment: Payment): Promise<Payment> {
  if (!payment.watchUntil || (await pausedUntil(ctx, laneOf(payment, "lookup")))) return payment;
  const now = ctx.now();
  const { count } = await ctx.db.payment.updateMany({
    where: {
      id: payment.id,
      OR: [{ checkedAt: null }, { checkedAt: { lte: addMs(now, -ON_DEMAND_GAP_MS) } }],
    },
    data: { checkedAt: now },
  });
  if (count === 0 || !(await mayCheckOnDemand(ctx, payment))) return payment;
  return (await checkPayment(ctx, payment, { type: "gateway" })).payment;
}
