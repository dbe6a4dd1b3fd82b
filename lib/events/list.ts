import type { Context } from "@/lib/context";
import { type EventList, type EventsQuery, TEAM_EVENT_TYPES } from "@/lib/contract/events";
import { withData } from "@/lib/contract/fields";
import { pageOf } from "@/lib/contract/paging";
import { eventView } from "./view";

export async function listEvents(
  { db }: Context,
  organizationId: string,
  query: EventsQuery,
  { withTeam = true } = {},
): Promise<EventList> {
  const page = pageOf(query);
  const where = {
    organizationId,
    type: { equals: query.type, notIn: withTeam ? [] : TEAM_EVENT_TYPES },
  };
  const [events, total] = await Promise.all([
    db.event.findMany({ where, orderBy: { id: "desc" }, ...page.rows }),
    db.event.count({ where }),
  ]);
  return { ...withData(events.map(eventView)), paging: page.describe(total) };
}
