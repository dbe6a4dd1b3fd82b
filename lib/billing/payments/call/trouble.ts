import { transact } from "@/lib/billing/subscriptions/transact";
import { noteTrouble } from "@/lib/billing/subscriptions/trouble";
import { type Context, gatewayOf } from "@/lib/context";
import type { CallFailure, ChargeAnswer, Gateway, LookupAnswer } from "@/lib/gateways/gateway";
import type { Transaction } from "@/lib/platform/db/client";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlagAgain } from "@/lib/platform/flags";

const FAILING = {
  checkout: "Checkouts cannot be paid",
  prompt: "M-Pesa prompts fail",
  saved_card: "Saved cards cannot be charged",
  lookup: "Payments cannot be confirmed",
};

/** Whether a call failed for a reason that is the seller's or the gateway's to mend. */
export function isSellersTrouble(answer: ChargeAnswer | LookupAnswer): answer is CallFailure {
  switch (answer.outcome) {
    case "unavailable":
      return answer.retryAfterMs === undefined;
    case "unknown":
      return !answer.duplicate;
    case "refused":
      return !answer.aboutPayer;
    default:
      return false;
  }
}

export async function flagTrouble(
  tx: Transaction,
  gateway: Gateway,
  call: Payment["flow"] | "lookup",
  reason: string,
): Promise<void> {
  if (call === "credit" || call === "transfer") return;
  await raiseFlagAgain(tx, {
    kind: "gateway_trouble",
    subject: `${gateway.id}:${call}`,
    message: `${FAILING[call]} at ${gateway.name}. ${reason}`,
  });
}

/** Whether the operator has yet to confirm that this gateway's checkouts work again. */
export async function checkoutsAreFlagged(ctx: Context, gateway: Gateway): Promise<boolean> {
  const key = `gateway_trouble:${gateway.id}:checkout`;
  return (await ctx.db.flag.count({ where: { key, resolvedAt: null } })) > 0;
}

/** Tells the operator, and stops the payer's grace from running. */
export async function reportTrouble(
  ctx: Context,
  payment: Payment,
  call: Payment["flow"] | "lookup",
  { outcome, reason }: CallFailure,
): Promise<void> {
  await flagTrouble(ctx.db, gatewayOf(ctx, payment), call, reason);
  // A payer could provoke a refusal, with an odd amount say, to stretch their grace.
  if (outcome === "refused" && payment.purpose !== "renewal") return;
  const { organizationId } = payment;
  await transact(ctx, { organizationId, actor: { type: "system" } }, noteTrouble);
}
