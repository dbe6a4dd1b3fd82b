import type { Context } from "@/lib/context";
import type { Entitlements } from "@/lib/contract/operator/customers";
import { Prisma } from "@/lib/platform/db/generated/client";
import { lookup } from "@/lib/platform/db/lookup";
import { noSuchOrganization } from "@/lib/platform/errors";
import { statusAt } from "./status";

interface Row extends Pick<Entitlements, "plan" | "seats"> {
  status: Entitlements["status"] | null;
  paidThrough: Date;
  features: string[] | null;
}

const entitlementsOf = lookup<{ id: string; now: Date }, Row>(
  { id: "text", now: "timestamptz" },
  Prisma.sql`
      SELECT ${statusAt(Prisma.raw("wanted.now"))} AS status, period.plan, period.seats, period."paidThrough",
        (SELECT blurb -> 'features' FROM catalogs c, jsonb_array_elements(c.blurbs) blurb
          WHERE c.currency = o.currency AND blurb ->> 'plan' = period.plan) AS features
      FROM organizations o
      LEFT JOIN subscriptions s ON s.id = o.subscription_id
      LEFT JOIN LATERAL (
        -- The period that is running, or else the last.
        SELECT plan, seats, max(ends_at) OVER () AS "paidThrough" FROM periods
        WHERE subscription_id = s.id AND NOT closed
        ORDER BY CASE WHEN ends_at > coalesce(o.test_clock, wanted.now) THEN ends_at END, ends_at DESC
        LIMIT 1
      ) period ON true
      WHERE o.id = wanted.id`,
);

/** One statement and no lock: the seller's product may ask this on every request of its own. */
export async function readEntitlements(
  ctx: Context,
  organizationId: string,
): Promise<Entitlements> {
  const row = await entitlementsOf(ctx.pool, { id: organizationId, now: ctx.now() });
  if (!row) throw noSuchOrganization(organizationId);
  const { status, plan, seats, paidThrough, features } = row;
  if (status === null || status === "cancelled") {
    const free = { hasAccess: false, plan: "free", seats: 0, paidThrough: null, features: [] };
    return { ...free, status: status ?? "active" };
  }
  return {
    hasAccess: status !== "suspended",
    plan,
    seats,
    status,
    paidThrough: paidThrough.toISOString(),
    features: features ?? [],
  };
}
