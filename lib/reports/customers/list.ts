import type { Context } from "@/lib/context";
import type { CustomerList, CustomersQuery, Match } from "@/lib/contract/operator/customers";
import { type Page, pageOf } from "@/lib/contract/paging";
import { Prisma } from "@/lib/platform/db/generated/client";
import { search } from "../search/search";
import { customerRows } from "./rows";
import { statusAt } from "./status";

const { sql } = Prisma;

/** One page of ids, each with why it was found, and how many there are in all. */
type Listing = [page: Map<string, Match | null>, total: number];

function withStatus(ctx: Context, status: CustomersQuery["status"]): Prisma.Sql | undefined {
  if (!status) return undefined;
  if (status === "on_hold") return sql`o.held_at IS NOT NULL`;
  if (status === "free") return sql`o.subscription_id IS NULL`;
  // What must be stored for it to be shown so. The planner can estimate this, and not `statusAt`.
  const stored = {
    trial: sql`s.status = 'trial'`,
    active: sql`s.status = 'active'`,
    past_due: sql`s.status = 'past_due'`,
    suspended: sql`(s.status = 'suspended' OR o.held_at IS NOT NULL)`,
    cancelled: sql`(s.status = 'cancelled' OR s.cancel_at_period_end)`,
  }[status];
  return sql`EXISTS (SELECT FROM subscriptions s
    WHERE s.id = o.subscription_id AND ${stored} AND ${statusAt(ctx.now())} = ${status})`;
}

async function newest({ db }: Context, { rows }: Page, among = sql`true`): Promise<Listing> {
  const [listed, [counted]] = await Promise.all([
    db.$queryRaw<{ id: string }[]>`
      SELECT id FROM organizations o WHERE ${among}
      ORDER BY id DESC LIMIT ${rows.take} OFFSET ${rows.skip}`,
    db.$queryRaw<{ total: number }[]>`
      SELECT count(*)::int AS total FROM organizations o WHERE ${among}`,
  ]);
  return [new Map(listed.map(({ id }) => [id, null])), counted?.total ?? 0];
}

async function best(
  ctx: Context,
  typed: string,
  { rows }: Page,
  among?: Prisma.Sql,
): Promise<Listing> {
  const matches = new Map<string, Match>();
  for (const { organizationId, ...match } of await search(ctx, typed, among)) {
    if (!matches.has(organizationId)) matches.set(organizationId, match);
  }
  return [new Map([...matches].slice(rows.skip, rows.skip + rows.take)), matches.size];
}

/** Newest first, or with a search the best match first. */
export async function listCustomers(ctx: Context, query: CustomersQuery): Promise<CustomerList> {
  const page = pageOf(query);
  const among = withStatus(ctx, query.status);
  const [matches, total] = await (query.search
    ? best(ctx, query.search, page, among)
    : newest(ctx, page, among));
  const customers = await customerRows(ctx, [...matches.keys()]);
  const data = customers.map(({ row }) => ({ ...row, match: matches.get(row.id) ?? null }));
  return { success: true, data, paging: page.describe(total) };
}
