import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { iso } from "@/lib/contract/format";
import * as contract from "@/lib/contract/operator/webhooks";
import { pageOf } from "@/lib/contract/paging";
import { countDeliveries, listDeliveries, replay } from "@/lib/messaging/webhooks/deliveries";
import { addEndpoint, listEndpoints, removeEndpoint } from "@/lib/messaging/webhooks/endpoints";

export const webhookRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/webhooks",
    summary: "List the webhook endpoints",
    access: "operator:read",
    reply: dataReply(z.array(contract.endpointView)),
    handle: async ({ ctx }) => withData(await listEndpoints(ctx)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/webhooks",
    summary: "Add a webhook endpoint",
    access: "operator:admin",
    body: contract.endpointRequest,
    status: 201,
    reply: dataReply(contract.newEndpoint),
    handle: async ({ ctx, body }) => withData(await addEndpoint(ctx, body.url)),
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/webhooks/{id}",
    summary: "Remove a webhook endpoint",
    access: "operator:admin",
    reply: messageReply,
    async handle({ ctx, params }) {
      await removeEndpoint(ctx, params.id);
      return withMessage("The endpoint is removed.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/operator/webhooks/deliveries",
    summary: "List deliveries, newest first, with the result of the last try",
    access: "operator:read",
    query: contract.deliveriesQuery,
    reply: contract.deliveryList,
    async handle({ ctx, query }) {
      const page = pageOf(query);
      const deliveries = await listDeliveries(ctx, query, page.rows.take, page.rows.skip);
      return {
        ...withData(deliveries.map((each) => ({ ...each, deliveredAt: iso(each.deliveredAt) }))),
        paging: page.describe(await countDeliveries(ctx, query)),
      };
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/webhooks/replays",
    summary: "Send events again",
    access: "operator:admin",
    body: contract.replayRequest,
    reply: dataReply(z.object({ queued: z.int() })),
    handle: async ({ ctx, body }) => withData({ queued: await replay(ctx, body) }),
  }),
];
