import type { Context } from "@/lib/context";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { addDays } from "@/lib/pricing/calendar";
import { type Currency, toMajor } from "@/lib/pricing/money";
import { monthsOf } from "../months";
import { readRevenueIn } from "../revenue/current";
import { revenueMonth } from "../revenue/movements";
import { listChores } from "./chores";
import { readCollected } from "./collected";
import { readRecovery } from "./recovery";

const DAYS = 30;

export async function readOverview(
  ctx: Context,
  query: { currency?: Currency },
): Promise<OverviewReport> {
  const { currency, names } = monthsOf(ctx, query);
  const since = addDays(ctx.now(), -DAYS);
  const [revenue, collected, recovery, chores] = await Promise.all([
    readRevenueIn(ctx, currency),
    readCollected(ctx, currency, since),
    readRecovery(ctx, currency, since),
    listChores(ctx, currency),
  ]);
  const { monthly, yearly, ending, counts, movements } = revenue;
  return {
    currency,
    includesVat: true,
    months: names.map((month) => revenueMonth(movements, month)),
    recurring: { monthly: toMajor(monthly), yearly: toMajor(yearly), ending: toMajor(ending) },
    organizations: counts,
    days: DAYS,
    collected,
    recovery,
    chores,
  };
}
