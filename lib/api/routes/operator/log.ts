import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, paging } from "@/lib/contract/fields";
import { actionsQuery, actionView } from "@/lib/contract/operator/log";
import { listActions } from "@/lib/events/actions/list";

export const logRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/log",
    summary: "List what staff, keys and commands have done",
    description: "Newest first. `from` and `to` are days in UTC.",
    access: "operator:read",
    query: actionsQuery,
    reply: dataReply(z.array(actionView)).extend({ paging }),
    handle: async ({ ctx, query }) => ({
      success: true as const,
      ...(await listActions(ctx, query)),
    }),
  }),
];
