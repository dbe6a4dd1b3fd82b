import type { Books } from "@/lib/billing/books/books";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { addMs, DAY_MS, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";
import { formatMoney, type Minor } from "@/lib/pricing/money";

/** Unpaid prompts that one number may get, from all organizations together. */
const LIMITS = [
  { prompts: 15, withinMs: DAY_MS },
  { prompts: 5, withinMs: 15 * MINUTE_MS },
];

export function refuseAboveCap({ ctx, customer }: Books, amount: Minor): void {
  const { mpesaCap } = ctx.settings;
  if (amount <= mpesaCap) return;
  const [cap, asked] = [mpesaCap, amount].map((sum) => formatMoney(sum, customer.currency));
  throw invalidField(
    "amount",
    `M-Pesa takes at most ${cap} a payment, and this is ${asked}. Pay by card, or top up credit in parts and pay from that.`,
    "mpesa_limit_exceeded",
  );
}

export async function refuseIfPestering({ ctx, tx }: Books, phone: string): Promise<void> {
  if (ctx.settings.rateLimitPerMinute === 0) return;
  const now = ctx.now();
  // The organization's lock does not cover other organizations prompting the same number.
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(${phone}::bigint)`;
  const recent = await tx.$queryRaw<{ at: Date }[]>`
    SELECT opened_at AS at FROM payments
    WHERE flow = 'prompt' AND phone = ${phone} AND opened_at > ${addMs(now, -DAY_MS)}
      AND effect IS NULL AND user_id IS NOT NULL AND failure_code IS DISTINCT FROM 'gateway_error'
    ORDER BY opened_at DESC`;
  for (const { prompts, withinMs } of LIMITS) {
    const oldest = recent[prompts - 1];
    const waitMs = oldest ? withinMs - msBetween(oldest.at, now) : 0;
    if (waitMs <= 0) continue;
    throw new Refusal(
      "rate_limited",
      `This number has had too many unpaid prompts. Try again in ${Math.ceil(waitMs / MINUTE_MS)} minutes, or pay by card.`,
      { retryAfterSeconds: Math.ceil(waitMs / 1000) },
    );
  }
}
