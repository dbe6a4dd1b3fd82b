import { laneOf, takeTurn } from "@/lib/billing/payments/call/pace";
import { readVoucher } from "@/lib/billing/payments/record/voucher";
import { type Context, gatewayOf } from "@/lib/context";
import type { GatewayId } from "@/lib/gateways/gateway";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { catchUpWith } from "./catch-up";
import { noticeLoss } from "./notice";
import { rebook } from "./rebook";

/** For news of a payment that the books lack. Returns when to try again, or null. */
export async function bookIfLost(
  ctx: Context,
  id: GatewayId,
  reference: string,
  gatewayId: string | null,
): Promise<Date | null> {
  const busyUntil = await takeTurn(ctx, laneOf({ gateway: id }, "lookup"));
  if (busyUntil) return busyUntil;
  const gateway = gatewayOf(ctx, { gateway: id });
  const paid = await gateway.lookUp({ reference, gatewayId });
  if (paid.outcome === "unavailable") return addMs(ctx.now(), MINUTE_MS);
  const voucher = paid.outcome === "paid" && readVoucher(ctx.settings, paid);
  if (!voucher) return null;
  await noticeLoss(ctx, new Date(voucher.payment.openedAt));
  // Earlier payments may be lost too, and must be booked first.
  const again = await catchUpWith(ctx, gateway);
  if (!again) await rebook(ctx, { gateway: id, paid });
  return again;
}
