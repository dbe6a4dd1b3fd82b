import type { Caller, Context } from "@/lib/context";
import { Prisma } from "@/lib/platform/db/generated/client";
import { lookup } from "@/lib/platform/db/lookup";
import { Refusal } from "@/lib/platform/errors";
import type { Currency } from "@/lib/pricing/money";

const WHERE_TO_PAY: Record<Currency, string> = {
  KES: "through Paystack. Use POST /v1/billing/pay",
  PHP: "through Maya. Use POST /api/v1/maya/create-subscription-checkout",
};

const currencyOf = lookup<{ id: string }, { currency: Currency }>(
  { id: "text" },
  Prisma.sql`SELECT currency FROM organizations WHERE id = wanted.id`,
);

/** Each gateway has its own published routes for paying, which serve its currency alone. */
export async function requireCurrency(
  ctx: Context,
  caller: Caller,
  wanted: Currency,
): Promise<void> {
  const own = await currencyOf(ctx.pool, { id: caller.organizationId });
  if (!own || own.currency === wanted) return;
  throw new Refusal(
    "wrong_gateway",
    `This organization pays in ${own.currency} ${WHERE_TO_PAY[own.currency]}.`,
  );
}
