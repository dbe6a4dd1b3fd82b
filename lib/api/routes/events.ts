import { route } from "@/lib/api/http/route";
import { eventList, eventsQuery } from "@/lib/contract/events";
import { listEvents } from "@/lib/events/list";

export const eventRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/events",
    summary: "List what happened and who did it, newest first",
    description: "Each event is the same as the body of its outbound webhook.",
    access: "billing:read",
    query: eventsQuery,
    reply: eventList,
    handle: ({ ctx, caller, query }) => listEvents(ctx, caller.organizationId, query),
  }),
];
