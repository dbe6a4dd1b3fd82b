import { randomBytes } from "node:crypto";
import { heedThrottle, type Lane, takeTurn } from "@/lib/billing/payments/call/pace";
import {
  checkoutsAreFlagged,
  flagTrouble,
  isSellersTrouble,
} from "@/lib/billing/payments/call/trouble";
import type { Context } from "@/lib/context";
import type { Gateway } from "@/lib/gateways/gateway";
import { addMs } from "@/lib/pricing/calendar";

/** The least that every gateway takes. */
const AMOUNT = 300;

export interface Probe {
  gateway: Gateway;
  /** Also open a checkout, which nobody is shown. It stays in the gateway's dashboard, unpaid. */
  thorough: boolean;
}

/**
 * Whether a payer who is asked to pay could do so. A date says when to ask again, if the gateway's
 * rate limit leaves no room now.
 */
export async function takesPayments(
  ctx: Context,
  { gateway, thorough }: Probe,
): Promise<boolean | Date> {
  const lane: Lane = { gateway: gateway.id, call: "lookup" };
  const busyUntil = await takeTurn(ctx, lane);
  if (busyUntil) return busyUntil;

  const reference = `probe-${randomBytes(12).toString("hex")}`;
  let call: "lookup" | "checkout" = "lookup";
  let answer = await gateway.lookUp({ reference, gatewayId: null });
  await heedThrottle(ctx, lane, answer);
  if (answer.outcome === "not_found" && (thorough || (await checkoutsAreFlagged(ctx, gateway)))) {
    call = "checkout";
    answer = await gateway.openCheckout({
      reference,
      amount: AMOUNT,
      currency: gateway.currency,
      email: ctx.settings.seller.email ?? "probe@example.com",
      description: "A check that payments can be taken",
      returnUrl: `${ctx.settings.appUrl}/billing`,
    });
  }
  if (answer.outcome === "unavailable" && answer.retryAfterMs !== undefined) {
    return addMs(ctx.now(), answer.retryAfterMs);
  }
  if (!isSellersTrouble(answer)) return true;
  await flagTrouble(ctx.db, gateway, call, answer.reason);
  return false;
}
