import type { Context } from "@/lib/context";
import type { SpendingView } from "@/lib/contract/history";
import { wallClock, ZONES } from "@/lib/pricing/calendar";
import { sum, toMajor } from "@/lib/pricing/money";

const MONTHS_SHOWN = 12;

/** Money paid in each local month, less what was refunded of it. Credit counts when it is bought. */
export async function readSpending(ctx: Context, organizationId: string): Promise<SpendingView> {
  const { currency, testClock } = await ctx.db.organization.findUniqueOrThrow({
    where: { id: organizationId },
    select: { currency: true, testClock: true },
  });
  const rows = await ctx.db.$queryRaw<{ month: string; amount: bigint }[]>`
    SELECT to_char(paid_at AT TIME ZONE ${ZONES[currency].name}, 'YYYY-MM') AS month,
      sum(amount - refunded_amount)::bigint AS amount
    FROM payments WHERE organization_id = ${organizationId} AND status = 'paid' GROUP BY 1`;

  const today = wallClock(testClock ?? ctx.now(), currency);
  const months = Array.from({ length: MONTHS_SHOWN }, (_, index) => {
    const first = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + index + 1 - MONTHS_SHOWN);
    const month = new Date(first).toISOString().slice(0, 7);
    return { month, amount: Number(rows.find((row) => row.month === month)?.amount ?? 0) };
  });
  return {
    currency,
    months: months.map(({ month, amount }) => ({ month, amount: toMajor(amount) })),
    total: toMajor(sum(months.map(({ amount }) => amount))),
  };
}
