import type { EventView } from "@/lib/contract/events";
import type { Event } from "@/lib/platform/db/generated/client";

/** An event as the API lists it, and as a webhook's body. */
export function eventView({ id, type, createdAt, organizationId, actor, data }: Event): EventView {
  return { id, type, timestamp: createdAt.toISOString(), organizationId, actor, data } as EventView;
}
