import { route } from "@/lib/api/http/route";
import { eventList, eventsQuery } from "@/lib/contract/events";
import { listEvents } from "@/lib/events/list";
import { scopeCovers } from "@/lib/identity/permissions";

export const eventRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/events",
    summary: "List what happened and who did it, newest first",
    description:
      "Each event is the same as the body of its outbound webhook. A token with a billing scope " +
      "is not shown those about members, invitations and tokens.",
    access: "billing:read",
    query: eventsQuery,
    reply: eventList,
    handle: ({ ctx, user, caller, query }) =>
      listEvents(ctx, caller.organizationId, query, {
        withTeam: scopeCovers(user.scope, "members:read"),
      }),
  }),
];
