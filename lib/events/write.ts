import type { Actor } from "@/lib/context";
import type { EventType } from "@/lib/contract/events";
import type { Transaction } from "@/lib/platform/db/client";
import { Prisma } from "@/lib/platform/db/generated/client";
import { addJobRows, PRIORITY } from "@/lib/platform/queue/jobs";

export interface NewEvent {
  id: string;
  type: EventType;
  actor: Actor;
  data: object;
}

/** Ends a statement that names deliveries in `due`, by queueing a job for each. */
export const QUEUE_DUE = addJobRows(Prisma.sql`
  SELECT 'deliver_event', json_build_object('eventId', event_id, 'endpointId', endpoint_id),
    event_id || ':' || endpoint_id, ${PRIORITY.deliver_event}::int
  FROM due`);

/**
 * Continues a WITH: writes the events that `rows` selects, and a delivery with its job for each
 * registered endpoint.
 */
export const announceRows = (rows: Prisma.Sql): Prisma.Sql => Prisma.sql`
  written AS (
    INSERT INTO events (id, organization_id, type, actor, data, created_at) ${rows}
    RETURNING id
  ), due AS (
    INSERT INTO webhook_deliveries (event_id, endpoint_id)
    SELECT written.id, endpoint.id FROM written, webhook_endpoints endpoint
    WHERE endpoint.removed_at IS NULL
    RETURNING event_id, endpoint_id
  ) ${QUEUE_DUE}`;

export async function writeEvents(
  tx: Transaction,
  organizationId: string,
  events: readonly NewEvent[],
  now: Date,
): Promise<void> {
  if (events.length === 0) return;
  await tx.$write`WITH ${announceRows(Prisma.sql`
    SELECT id, ${organizationId}, type, actor, data, ${now}
    FROM json_to_recordset(${JSON.stringify(events)}::json)
      AS event(id text, type text, actor jsonb, data jsonb)`)}`;
}
