import { EVENT_MEANINGS, EVENT_TYPES, EVENT_VIEWS, subjectOf } from "@/lib/contract/events";
import { header, operationId } from "./operation";
import { asJson, replySchema } from "./schemas";
import type { Operation, PathItem } from "./types";

export const WEBHOOKS_TAG = "Outbound webhooks";

const SIGNING = [
  header("webhook-id", true, "The event's id, the same on every try."),
  header("webhook-timestamp", true, "When this try was sent, in Unix seconds."),
  header("webhook-signature", true, "As the Standard Webhooks specification defines it."),
];

export function outboundWebhooks(): Record<string, PathItem> {
  return Object.fromEntries(
    EVENT_TYPES.map((type) => {
      const body = replySchema(EVENT_VIEWS[subjectOf(type)]);
      const post: Operation = {
        operationId: operationId("on", type),
        tags: [WEBHOOKS_TAG],
        summary: EVENT_MEANINGS[type],
        security: [],
        parameters: SIGNING,
        requestBody: { required: true, content: asJson(body) },
        responses: { "2XX": { description: "Accepted. Anything else is tried again." } },
      };
      return [type, { post }];
    }),
  );
}
