import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { issuedKey, keyRequest, keyView } from "@/lib/contract/operator/staff";
import { createKey, listKeys, revokeKey } from "@/lib/identity/staff/keys";

export const keyRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/keys",
    summary: "List the service keys",
    access: "operator:manage",
    reply: dataReply(z.array(keyView)),
    handle: async ({ ctx }) => withData(await listKeys(ctx)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/keys",
    summary: "Create a service key",
    access: "operator:manage",
    body: keyRequest,
    status: 201,
    reply: dataReply(issuedKey),
    handle: async ({ ctx, body }) => withData(await createKey(ctx, body)),
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/keys/{id}",
    summary: "Revoke a service key",
    access: "operator:manage",
    reply: messageReply,
    async handle({ ctx, params }) {
      await revokeKey(ctx, params.id);
      return withMessage("The key is revoked.");
    },
  }),
];
