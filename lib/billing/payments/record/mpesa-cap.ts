import type { Books } from "@/lib/billing/books/books";
import { invalidField } from "@/lib/platform/errors";
import { formatMoney, type Minor } from "@/lib/pricing/money";

export function refuseAboveCap({ ctx, customer }: Books, amount: Minor): void {
  const { mpesaCap } = ctx.settings;
  if (amount <= mpesaCap) return;
  const [cap, asked] = [mpesaCap, amount].map((sum) => formatMoney(sum, customer.currency));
  const otherwise = ctx.settings.transfers
    ? "Pay by transfer or by card."
    : "Pay by card, or top up credit in parts and pay from that.";
  throw invalidField(
    "amount",
    `M-Pesa takes at most ${cap} a payment, and this is ${asked}. ${otherwise}`,
    "mpesa_limit_exceeded",
  );
}
