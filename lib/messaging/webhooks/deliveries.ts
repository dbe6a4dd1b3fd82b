import type { Context } from "@/lib/context";
import { QUEUE_DUE } from "@/lib/events/write";
import { Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { firstIdAt } from "@/lib/platform/ids";
import { MAX_ATTEMPTS } from "./deliver";
import { requireEndpoint } from "./endpoints";

/** Each part narrows the choice. */
export interface DeliveryFilter {
  endpoint?: string;
  event?: string;
  /** Real time, whatever an organization's test clock said. */
  since?: Date;
  undelivered?: boolean;
}

export interface DeliveryView {
  eventId: string;
  type: string;
  organizationId: string;
  endpointId: string;
  status: "delivered" | "waiting" | "given_up";
  attempts: number;
  lastResult: string | null;
  deliveredAt: Date | null;
}

// A left join, which Postgres leaves out where nothing of the event is asked for.
const DELIVERIES = Prisma.sql`webhook_deliveries delivery
  LEFT JOIN events event ON event.id = delivery.event_id
  JOIN webhook_endpoints endpoint ON endpoint.id = delivery.endpoint_id`;

/** A condition on `event`, `endpoint` and `delivery`. */
async function matching(ctx: Context, filter: DeliveryFilter): Promise<Prisma.Sql> {
  const { endpoint, event, since, undelivered } = filter;
  if (endpoint !== undefined) await requireEndpoint(ctx, endpoint);
  if (event !== undefined && (await ctx.db.event.count({ where: { id: event } })) === 0) {
    throw new Refusal(
      "not_found",
      `There is no event ${event}. Check its id; an old one may have been removed.`,
    );
  }
  const conditions = [
    Prisma.sql`endpoint.removed_at IS NULL`,
    endpoint && Prisma.sql`endpoint.id = ${endpoint}`,
    event && Prisma.sql`event.id = ${event}`,
    since && Prisma.sql`event.id >= ${firstIdAt("evt", since)}`,
    undelivered && Prisma.sql`delivery.event_id IS NOT NULL AND delivery.delivered_at IS NULL`,
  ];
  return Prisma.join(conditions.filter(Boolean), " AND ");
}

/** Newest first. */
export async function listDeliveries(
  ctx: Context,
  filter: DeliveryFilter,
  limit: number,
  skip = 0,
): Promise<DeliveryView[]> {
  return ctx.db.$queryRaw<DeliveryView[]>`
    SELECT event.id AS "eventId", event.type, event.organization_id AS "organizationId",
      endpoint.id AS "endpointId",
      CASE WHEN delivered_at IS NOT NULL THEN 'delivered'
        WHEN attempts < ${MAX_ATTEMPTS} THEN 'waiting' ELSE 'given_up' END AS status,
      attempts, last_result AS "lastResult", delivered_at AS "deliveredAt"
    FROM ${DELIVERIES} WHERE ${await matching(ctx, filter)}
    ORDER BY delivery.event_id DESC, endpoint.id LIMIT ${limit} OFFSET ${skip}`;
}

export async function countDeliveries(ctx: Context, filter: DeliveryFilter): Promise<number> {
  const [counted] = await ctx.db.$queryRaw<{ total: number }[]>`
    SELECT count(*)::int AS total FROM ${DELIVERIES} WHERE ${await matching(ctx, filter)}`;
  return counted?.total ?? 0;
}

/**
 * Sends events again, each with a fresh set of tries, also to an endpoint that was added after
 * them. Gives how many deliveries were queued. The lock keeps an old event from being removed meanwhile.
 */
export async function replay(ctx: Context, filter: DeliveryFilter): Promise<number> {
  const [added] = await ctx.db.$queryRaw<{ jobs: number }[]>`
    WITH due AS (
      INSERT INTO webhook_deliveries (event_id, endpoint_id)
      SELECT event.id, endpoint.id FROM events event CROSS JOIN webhook_endpoints endpoint
      LEFT JOIN webhook_deliveries delivery
        ON delivery.event_id = event.id AND delivery.endpoint_id = endpoint.id
      WHERE ${await matching(ctx, filter)} ORDER BY event.id FOR KEY SHARE OF event
      ON CONFLICT (event_id, endpoint_id) DO UPDATE SET attempts = 0, delivered_at = NULL
      RETURNING event_id, endpoint_id
    ) ${QUEUE_DUE}`;
  return added?.jobs ?? 0;
}
