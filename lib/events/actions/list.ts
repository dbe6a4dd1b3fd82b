import type { Context } from "@/lib/context";
import type { Paging } from "@/lib/contract/fields";
import type { ActionsQuery, ActionView, Doer } from "@/lib/contract/operator/log";
import { pageOf } from "@/lib/contract/paging";
import { Prisma } from "@/lib/platform/db/generated/client";
import { addDays } from "@/lib/pricing/calendar";
import { markOf, showAddresses } from "./addresses";

type Row = Omit<ActionView, "createdAt" | "by"> & { createdAt: Date; by: Doer };

const MATCHED_ADDRESSES = 200;

async function mentioning({ db }: Context, search: string): Promise<Prisma.Sql> {
  const wanted = search.toLowerCase();
  const addresses = await db.$queryRaw<{ id: number }[]>`
    SELECT id FROM action_addresses WHERE strpos(email, ${wanted}) > 0 LIMIT ${MATCHED_ADDRESSES}`;
  const parts = [wanted, ...addresses.map(({ id }) => markOf(id))];
  return Prisma.sql`EXISTS (
    SELECT FROM unnest(${parts}::text[]) part WHERE strpos(
      lower(concat_ws(' ', by_name, action, summary, organization_id, input, reason)), part) > 0)`;
}

/** Newest first. Days are in UTC, since the log belongs to no one currency. */
export async function listActions(
  ctx: Context,
  query: ActionsQuery & { ids?: string[] },
): Promise<{ data: ActionView[]; paging: Paging }> {
  const { search, by, byId, organizationId, outcome, from, to, ids } = query;
  const conditions = [
    Prisma.sql`true`,
    search && (await mentioning(ctx, search)),
    ids && Prisma.sql`id = ANY (${ids}::text[])`,
    by && Prisma.sql`by_type = ${by}`,
    byId && Prisma.sql`by_id = ${byId}`,
    organizationId && Prisma.sql`organization_id = ${organizationId}`,
    outcome && Prisma.sql`coalesce(outcome, 'unknown') = ${outcome}`,
    from && Prisma.sql`created_at >= ${new Date(from)}`,
    to && Prisma.sql`created_at < ${addDays(new Date(to), 1)}`,
  ].filter(Boolean);
  const matching = Prisma.sql`
    FROM actions LEFT JOIN action_outcomes ON action_id = id
    WHERE ${Prisma.join(conditions, " AND ")}`;
  const page = pageOf(query);
  const [rows, [counted]] = await Promise.all([
    ctx.db.$queryRaw<Row[]>`
      SELECT id, created_at AS "createdAt",
        json_build_object('type', by_type, 'id', by_id, 'name', by_name) AS "by",
        action, summary, organization_id AS "organizationId", input, reason,
        (SELECT name FROM organizations o WHERE o.id = organization_id) AS "organizationName",
        coalesce(outcome, 'unknown') AS outcome, code
      ${matching} ORDER BY id DESC LIMIT ${page.rows.take} OFFSET ${page.rows.skip}`,
    ctx.db.$queryRaw<{ total: number }[]>`SELECT count(*)::int AS total ${matching}`,
  ]);
  const views = rows.map((row) => ({ ...row, createdAt: row.createdAt.toISOString() }));
  return { data: await showAddresses(ctx.db, views), paging: page.describe(counted?.total ?? 0) };
}
