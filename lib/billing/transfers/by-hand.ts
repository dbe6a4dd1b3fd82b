import type { Context } from "@/lib/context";
import type { RecordRequest, ReverseRequest } from "@/lib/contract/operator/transfers";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { atLocalHour } from "@/lib/pricing/calendar";
import { formatMoney, toMinor } from "@/lib/pricing/money";
import { tidyReceipt, unknownReceipt } from "./receipt";
import { receiveTransfers } from "./receive";
import { reverseTransfer } from "./reverse";

function arrival(now: Date, day?: string): Date {
  if (!day) return now;
  const noon = atLocalHour(new Date(day), 12, "KES");
  if (atLocalHour(noon, 0, "KES") > now) throw invalidField("paidOn", "It is in the future.");
  return noon < now ? noon : now;
}

/** Records money that no system reports. False for a repeat, which changes nothing. */
export async function recordTransfer(ctx: Context, request: RecordRequest): Promise<boolean> {
  const { channel, organizationId, payer } = request;
  const [receipt, amount] = [tidyReceipt(request.receipt), toMinor(request.amount)];
  const paidAt = arrival(ctx.now(), request.paidOn);
  const heard = { receipt, channel, amount, paidAt, organizationId, payer };
  const [outcome] = await receiveTransfers(ctx, [heard], "staff");
  if (outcome !== "duplicate") return true;

  const first = await ctx.db.transfer.findUniqueOrThrow({ where: { receipt } });
  const isRepeat =
    first.channel === channel &&
    first.status !== "reversed" &&
    Number(first.amount) === amount &&
    first.organizationId === (organizationId ?? null);
  if (isRepeat) return false;
  // Two banks can issue the same cheque number, and the second must not vanish as a repeat.
  throw invalidField(
    "receipt",
    `${receipt} is already recorded, as ${formatMoney(Number(first.amount), "KES")} (${first.channel}, ${first.status}). If this is other money, add the bank's name or the date to its number.`,
    "receipt_exists",
  );
}

/** Records that money went back: a cheque that bounced, a mistaken entry, or an M-Pesa reversal. */
export async function recordReversal(
  ctx: Context,
  written: string,
  request: ReverseRequest,
): Promise<void> {
  const original = tidyReceipt(written);
  const transfer = await ctx.db.transfer.findUnique({ where: { receipt: original } });
  if (!transfer) throw unknownReceipt(original);
  if (transfer.channel === "paybill" && !request.reversalReceipt) {
    throw invalidField("reversalReceipt", "Send the reversal's own receipt, from the portal.");
  }
  const receipt = tidyReceipt(request.reversalReceipt ?? `${original}:REVERSAL`);
  const left =
    transfer.status === "duplicate" ? 0 : Number(transfer.amount - transfer.reversedAmount);
  if (left === 0)
    throw new Refusal("invalid_request", `Nothing of ${original} is left to reverse.`);
  const amount = request.amount === undefined ? left : toMinor(request.amount);
  if (amount > left) throw invalidField("amount", `Send at most ${formatMoney(left, "KES")}.`);
  if ((await reverseTransfer(ctx, { receipt, original, amount })) === "reversed") return;
  throw invalidField("reversalReceipt", "That reversal is recorded already.", "receipt_exists");
}
