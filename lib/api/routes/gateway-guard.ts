import type { Caller, Context } from "@/lib/context";
import { Prisma } from "@/lib/platform/db/generated/client";
import { readRows } from "@/lib/platform/db/read";
import { Refusal } from "@/lib/platform/errors";
import type { Currency } from "@/lib/pricing/money";

const WHERE_TO_PAY: Record<Currency, string> = {
  KES: "through Paystack. Use POST /v1/billing/pay",
  PHP: "through Maya. Use POST /api/v1/maya/create-subscription-checkout",
};

/** Each gateway has its own published routes for paying, which serve its currency alone. */
export async function requireCurrency(
  ctx: Context,
  caller: Caller,
  wanted: Currency,
): Promise<void> {
  const [other] = await readRows<{ currency: Currency }>(
    ctx.pool,
    Prisma.sql`
      SELECT currency FROM organizations
      WHERE id = ${caller.organizationId} AND currency <> ${wanted}::"Currency"`,
  );
  if (!other) return;
  throw new Refusal(
    "wrong_gateway",
    `This organization pays in ${other.currency} ${WHERE_TO_PAY[other.currency]}.`,
  );
}
