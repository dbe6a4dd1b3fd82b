import type { Books } from "@/lib/billing/books/books";
import { invalidField } from "@/lib/platform/errors";
import { formatMoney, type Minor } from "@/lib/pricing/money";

export function refuseAboveCap({ ctx, customer }: Books, amount: Minor): void {
  const { mpesaCap } = ctx.settings;
  if (amount <= mpesaCap) return;
  const [cap, asked] = [mpesaCap, amount].map((sum) => formatMoney(sum, customer.currency));
  const ways = ctx.settings.transfers ? "by transfer or by card" : "by card";
  throw invalidField(
    "amount",
    `M-Pesa takes at most ${cap} a payment, and this is ${asked}. Pay ${ways}, or top up credit in parts and pay from that.`,
    "mpesa_limit_exceeded",
  );
}
