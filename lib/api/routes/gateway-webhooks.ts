import { z } from "zod";
import { WEBHOOK_LIMIT_BYTES, readBytes } from "@/lib/api/http/input";
import { type Route, route } from "@/lib/api/http/route";
import { receiveWebhook } from "@/lib/billing/reconciliation/receive-webhook";
import type { Currency } from "@/lib/pricing/money";

function webhookRoute(path: string, gateway: string, currency: Currency): Route {
  return route({
    method: "POST",
    path,
    summary: `Receive ${gateway}'s webhooks`,
    description: `The payment is read back from ${gateway} before anything changes.`,
    access: "public",
    refusals: ["invalid_signature", "payload_too_large"],
    reply: z.object({ received: z.literal(true) }),
    async handle({ ctx, request }) {
      const body = await readBytes(request, WEBHOOK_LIMIT_BYTES);
      await receiveWebhook(ctx, currency, body, request.headers);
      return { received: true as const };
    },
  });
}

export const gatewayWebhookRoutes = [
  webhookRoute("/v1/webhooks/paystack", "Paystack", "KES"),
  webhookRoute("/api/v1/maya/webhook", "Maya", "PHP"),
];
