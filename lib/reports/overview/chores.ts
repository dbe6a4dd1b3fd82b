import type { Context } from "@/lib/context";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { addDays } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";

interface Chore {
  kind: string;
  label: string;
  /** The console's page for it. */
  path: string;
  count(ctx: Context, currency: Currency): Promise<number>;
}

/** The most urgent first. */
const CHORES: Chore[] = [
  {
    kind: "disputes",
    label: "Disputes to answer",
    path: "/console/disputes",
    count: ({ db }, currency) =>
      db.dispute.count({ where: { status: "open", payment: { currency } } }),
  },
  {
    kind: "tax_refused",
    label: "Tax invoices that KRA refused",
    path: "/console/tax?status=failed",
    count: ({ db }, currency) =>
      db.taxRecord.count({ where: { status: "failed", invoice: { currency } } }),
  },
  {
    kind: "tax_unsigned",
    label: "Tax invoices unsigned after a day",
    path: "/console/tax?status=pending",
    count: ({ db, now }, currency) =>
      db.taxRecord.count({
        where: {
          status: "pending",
          requestedAt: { lt: addDays(now(), -1) },
          invoice: { currency },
        },
      }),
  },
  {
    kind: "flags",
    label: "Open flags, in any currency",
    path: "/console/flags",
    count: ({ db }) => db.flag.count({ where: { resolvedAt: null } }),
  },
  {
    kind: "unmatched",
    label: "Unmatched payments to assign",
    path: "/console/transfers",
    count: async ({ db, settings }, currency) =>
      settings.transfers && currency === "KES"
        ? db.transfer.count({ where: { status: "unmatched" } })
        : 0,
  },
  {
    kind: "past_due",
    label: "Customers past due",
    path: "/console/past-due",
    count: ({ db }, currency) =>
      db.subscription.count({
        where: { status: "past_due", organization: { currency, heldAt: null } },
      }),
  },
];

/** Only those with something waiting. */
export async function listChores(
  ctx: Context,
  currency: Currency,
): Promise<OverviewReport["chores"]> {
  const chores = [];
  for (const { count, ...chore } of CHORES) {
    chores.push({ ...chore, count: await count(ctx, currency) });
  }
  return chores.filter(({ count }) => count > 0);
}
