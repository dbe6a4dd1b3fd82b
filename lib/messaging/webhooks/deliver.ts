import { Webhook } from "standardwebhooks";
import type { Context } from "@/lib/context";
import { eventView } from "@/lib/events/view";
import type { Event, WebhookEndpoint } from "@/lib/platform/db/generated/client";
import { Bulkhead, bulkheadWidth } from "@/lib/platform/queue/bulkhead";
import type { JobPayloads } from "@/lib/platform/queue/jobs";
import { decrypt } from "@/lib/platform/secrets";
import { addMs } from "@/lib/pricing/calendar";

const TIMEOUT_MS = 10_000;

/** The waits between tries, in seconds. They add up to about three days. */
const RETRY_SECONDS = [2, 10, 60, 300, 1800, 3600, 7200, 18_000, 36_000, 43_200, 72_000, 86_400];
export const MAX_ATTEMPTS = RETRY_SECONDS.length + 1;

const bulkheads = new Map<string, Bulkhead>();

function bulkheadTo({ settings }: Context, endpointId: string): Bulkhead {
  const bulkhead = bulkheads.get(endpointId) ?? new Bulkhead(bulkheadWidth(settings));
  bulkheads.set(endpointId, bulkhead);
  return bulkhead;
}

/** Gives the status of a success, and throws for anything else. */
async function post(ctx: Context, endpoint: WebhookEndpoint, event: Event): Promise<string> {
  const body = JSON.stringify(eventView(event));
  const secret = decrypt(endpoint.encryptedSecret, ctx.settings.encryptionKey);
  const sentAt = ctx.now();
  const response = await fetch(endpoint.url, {
    method: "POST",
    body,
    headers: {
      "content-type": "application/json",
      "user-agent": "nyota-billing",
      "webhook-id": event.id,
      "webhook-timestamp": String(Math.floor(sentAt.getTime() / 1000)),
      "webhook-signature": new Webhook(secret).sign(event.id, sentAt, body),
    },
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  await response.body?.cancel().catch(() => undefined);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return `HTTP ${response.status}`;
}

function describeFailure({ name, message, cause }: Error): string {
  if (name === "TimeoutError") return `No answer in ${TIMEOUT_MS / 1000} s`;
  return (cause as NodeJS.ErrnoException | undefined)?.code ?? message;
}

/** Makes one try, and gives the time of the next if there is to be one. */
export async function deliverEvent(
  ctx: Context,
  { eventId, endpointId }: JobPayloads["deliver_event"],
): Promise<Date | null> {
  const deliveries = ctx.db.webhookDelivery;
  const delivery = await deliveries.findUnique({
    where: { eventId_endpointId: { eventId, endpointId } },
    include: { event: true, endpoint: true },
  });
  if (!delivery || delivery.deliveredAt || delivery.endpoint.removedAt) return null;

  const outcome = await bulkheadTo(ctx, endpointId)
    .run(ctx.now(), () => post(ctx, delivery.endpoint, delivery.event))
    .catch((error: Error) => error);
  if (outcome instanceof Date) return outcome;

  const delivered = typeof outcome === "string";
  const lastResult = delivered ? outcome : describeFailure(outcome);
  await deliveries.updateMany({
    where: { eventId, endpointId },
    data: { attempts: { increment: 1 }, lastResult, ...(delivered && { deliveredAt: ctx.now() }) },
  });
  if (delivered) return null;

  const wait = RETRY_SECONDS[delivery.attempts];
  const facts = { eventId, endpointId, attempt: delivery.attempts + 1, result: lastResult };
  if (wait === undefined) {
    ctx.log.error(facts, "Gave up on a webhook; replay it once its endpoint is back");
    return null;
  }
  ctx.log.warn(facts, "A webhook was not accepted and will be tried again");
  return addMs(ctx.now(), wait * 1000);
}
