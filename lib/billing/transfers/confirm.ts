import type { Context } from "@/lib/context";
import { readConfirmation } from "@/lib/gateways/daraja/confirmation";
import { printable } from "@/lib/gateways/fields";
import { senderAddress } from "@/lib/identity/client-address";
import { rangeMatcher } from "@/lib/platform/addresses";
import { Refusal } from "@/lib/platform/errors";
import { raiseFlag, raiseFlagAgain } from "@/lib/platform/flags";
import type { RequestHeaders } from "@/lib/platform/headers";
import { sameSecret, sha256 } from "@/lib/platform/secrets";
import { formatMoney } from "@/lib/pricing/money";
import { receiveTransfers } from "./receive";

/** Callbacks are unsigned, so the secret in their address and their sender are all there is to check. */
export async function admitCallback(
  ctx: Context,
  secret: string,
  headers: RequestHeaders,
): Promise<void> {
  const { callbackSecret, allowedIps } = ctx.settings.transfers ?? {};
  if (!callbackSecret || !sameSecret(secret, callbackSecret)) {
    throw new Refusal("not_found", "There is no Paybill at this address.");
  }
  const sender = senderAddress(headers);
  if (!allowedIps || (sender && rangeMatcher(allowedIps)(sender))) return;
  await raiseFlagAgain(ctx.db, {
    kind: "transfer",
    subject: "sender",
    message: `A Paybill callback with the right secret came from ${sender ?? "an unknown address"}, and was refused. If that is Safaricom or your proxy, mend PAYBILL_ALLOWED_IPS or TRUSTED_PROXIES, and import a statement. If not, the secret has leaked.`,
  });
  throw new Refusal("forbidden", "Paybill callbacks are not taken from this address.");
}

/** Safaricom never sends one twice, so whatever cannot be booked is left with the operator. */
export async function receiveConfirmation(ctx: Context, body: Uint8Array): Promise<void> {
  const heard = readConfirmation(body);
  if (!heard) {
    const parts = new TextDecoder().decode(body.subarray(0, 1000)).match(/[^]{1,200}/g) ?? [];
    return raiseFlag(ctx.db, {
      kind: "unreadable_record",
      subject: `paybill:${sha256(body).slice(0, 16)}`,
      message: `A Paybill confirmation had no readable receipt or amount. Pull or a statement will bring the payment. It said: ${parts.map(printable).join("")}`,
    });
  }
  const { shortCode, paidAt, ...payment } = heard;
  if (shortCode && shortCode !== ctx.settings.transfers?.shortCode) {
    return raiseFlag(ctx.db, {
      kind: "transfer",
      subject: `short-code:${payment.receipt}`,
      message: `Receipt ${payment.receipt}, for ${formatMoney(payment.amount, "KES")}, was paid to ${shortCode} and not to PAYBILL_SHORT_CODE. It was not booked.`,
    });
  }
  const receipt = { ...payment, channel: "paybill", paidAt: paidAt ?? ctx.now() } as const;
  await receiveTransfers(ctx, [receipt], "callback");
}
