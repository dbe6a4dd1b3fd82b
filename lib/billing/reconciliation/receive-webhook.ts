import type { Context } from "@/lib/context";
import type { GatewayId, WebhookHint } from "@/lib/gateways/gateway";
import { batched } from "@/lib/platform/db/batch";
import type { Database } from "@/lib/platform/db/client";
import { retryOnDeadlock } from "@/lib/platform/db/deadlock";
import { Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import type { RequestHeaders } from "@/lib/platform/headers";
import { addJobRows, PRIORITY } from "@/lib/platform/queue/jobs";

interface Arrival {
  key: string;
  gateway: GatewayId;
  hint: WebhookHint;
  at: Date;
}

// Commits that queue a job take turns in Postgres, so a burst of webhooks shares them.
const inboxes = new WeakMap<Database, (arrival: Arrival) => Promise<void>>();

/** Verifies and stores a gateway's webhook, and leaves the rest to the worker. */
export async function receiveWebhook(
  ctx: Context,
  gateway: GatewayId,
  body: Uint8Array,
  headers: RequestHeaders,
): Promise<void> {
  const reading = ctx.gateways[gateway]?.readWebhook(body, headers, ctx.now());
  if (!reading || reading.verdict === "bad_signature") {
    throw new Refusal("invalid_signature", "The webhook's signature is missing or does not match.");
  }
  if (reading.verdict === "malformed") throw new Refusal("invalid_request", reading.reason);
  if (reading.verdict === "ignored") return;

  const inbox =
    inboxes.get(ctx.db) ??
    batched((arrivals: Arrival[]) => retryOnDeadlock(() => store(ctx.db, arrivals)));
  inboxes.set(ctx.db, inbox);
  await inbox({ key: `${gateway}:${reading.key}`, gateway, hint: reading.hint, at: ctx.now() });
}

/**
 * A repeat changes nothing, unless the first could not be applied yet, or it tells of a refund with
 * no id: two equal refunds then look alike, and reading the list again does no harm.
 */
async function store(db: Database, arrivals: Arrival[]): Promise<void> {
  await db.$executeRaw`
    WITH stored AS (
      INSERT INTO inbound_webhooks AS inbox (key, gateway, hint, received_at)
      SELECT DISTINCT ON (key) * FROM json_to_recordset(${JSON.stringify(arrivals)}::json)
        AS arrival(key text, gateway "GatewayId", hint jsonb, at timestamptz)
      ORDER BY key
      ON CONFLICT (key) DO UPDATE SET received_at = excluded.received_at, applied_at = NULL
        WHERE inbox.applied_at IS NULL OR inbox.hint -> 'refund' = 'null'
      RETURNING key
    )
    ${addJobRows(Prisma.sql`
      SELECT 'apply_webhook', json_build_object('key', key), key, ${PRIORITY.apply_webhook}::int
      FROM stored`)}`;
}
