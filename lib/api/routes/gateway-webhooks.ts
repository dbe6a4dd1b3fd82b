import { z } from "zod";
import { readBytes, WEBHOOK_LIMIT_BYTES } from "@/lib/api/http/input";
import { type Route, route } from "@/lib/api/http/route";
import { receiveWebhook } from "@/lib/billing/reconciliation/receive-webhook";
import type { GatewayId } from "@/lib/gateways/gateway";

function webhookRoute(path: string, name: string, gateway: GatewayId): Route {
  return route({
    method: "POST",
    path,
    summary: `Receive ${name}'s webhooks`,
    description: `The payment is read back from ${name} before anything changes.`,
    access: "public",
    refusals: ["invalid_signature", "payload_too_large"],
    reply: z.object({ received: z.literal(true) }),
    async handle({ ctx, request }) {
      const body = await readBytes(request, WEBHOOK_LIMIT_BYTES);
      await receiveWebhook(ctx, gateway, body, request.headers);
      return { received: true as const };
    },
  });
}

export const gatewayWebhookRoutes = [
  webhookRoute("/v1/webhooks/paystack", "Paystack", "paystack"),
  webhookRoute("/api/v1/maya/webhook", "Maya", "maya"),
];
