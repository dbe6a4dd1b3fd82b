import { liveSubscription } from "@/lib/billing/books/customer";
import { quoteRenewal } from "@/lib/billing/subscriptions/next-renewal";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Context } from "@/lib/context";
import type { RenewalList } from "@/lib/contract/operator/customers";
import type { PastDueQuery, RenewalsQuery } from "@/lib/contract/operator/work";
import { type Page, pageOf } from "@/lib/contract/paging";
import { Prisma } from "@/lib/platform/db/generated/client";
import { toMajor } from "@/lib/pricing/money";
import { dueAt } from "@/lib/pricing/subscription";
import { customerRows } from "../customers/rows";

const DAYS_AHEAD = 7;

/** Renewals that are still to be paid, earliest due first. `where` may use `s`, `o` and `due`. */
async function listDue(ctx: Context, page: Page, where: Prisma.Sql): Promise<RenewalList> {
  const [listed] = await ctx.db.$queryRaw<{ total: number; ids: string[] }[]>`
    WITH renewals AS (
      SELECT o.id, due FROM subscriptions s
      JOIN organizations o ON o.id = s.organization_id
      JOIN (
        SELECT subscription_id, max(ends_at) AS paid_through FROM periods WHERE NOT closed GROUP BY 1
      ) paid ON paid.subscription_id = s.id,
      coalesce(s.deferred_due_at, paid_through) due
      WHERE NOT s.cancel_at_period_end AND o.held_at IS NULL AND ${where}
    )
    SELECT (SELECT count(*)::int FROM renewals) AS total, ARRAY(
      SELECT id FROM renewals ORDER BY due, id LIMIT ${page.rows.take} OFFSET ${page.rows.skip}
    ) AS ids`;
  const data = (await customerRows(ctx, listed?.ids ?? [])).flatMap(({ row, snapshot }) => {
    const live = liveSubscription(snapshot.customer);
    if (!live) return [];
    const { nextCharge, graceEndsAt, nextTryAt, endsAt } = subscriptionView(
      snapshot,
      ctx.settings.mpesaCap,
    );
    const amountDue = toMajor(quoteRenewal(snapshot.customer, live).amountDue);
    const due = { amountDue, dueAt: dueAt(live).toISOString() };
    return { ...row, ...due, nextCharge, graceEndsAt, nextTryAt, endsAt };
  });
  return { success: true, data, paging: page.describe(listed?.total ?? 0) };
}

export function listPastDue(ctx: Context, query: PastDueQuery): Promise<RenewalList> {
  const status = query.status === "suspended" ? "'suspended'" : "'past_due'";
  return listDue(ctx, pageOf(query), Prisma.raw(`s.status = ${status}`));
}

export function listRenewalsAhead(ctx: Context, query: RenewalsQuery): Promise<RenewalList> {
  const soon = Prisma.sql`s.status IN ('active', 'trial')
    AND due <= coalesce(o.test_clock, ${ctx.now()}) + ${query.days ?? DAYS_AHEAD}::int * interval '24 hours'`;
  return listDue(ctx, pageOf(query), soon);
}
