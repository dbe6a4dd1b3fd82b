import { z } from "zod";
import { admitCallback, receiveConfirmation } from "@/lib/billing/transfers/confirm";
import { BODY_LIMIT_BYTES, readBytes } from "../http/input";
import { route } from "../http/route";

export const paybillCallbackRoutes = [
  route({
    method: "POST",
    path: "/v1/webhooks/paybill/{secret}/confirmation",
    summary: "Receive Safaricom's confirmation of a Paybill payment",
    description: "The payment is stored before the answer. A receipt counts once.",
    access: "public",
    refusals: ["not_found", "forbidden", "payload_too_large"],
    reply: z.object({ ResultCode: z.literal(0), ResultDesc: z.string() }),
    async handle({ ctx, request, params }) {
      await admitCallback(ctx, params.secret, request.headers);
      await receiveConfirmation(ctx, await readBytes(request, BODY_LIMIT_BYTES));
      return { ResultCode: 0 as const, ResultDesc: "Success" };
    },
  }),
  route({
    method: "POST",
    path: "/v1/webhooks/paybill/{secret}/validation",
    summary: "Answer Safaricom's question before a Paybill payment",
    description: "Every payment is accepted. One with a wrong account number waits for staff.",
    access: "public",
    refusals: ["not_found", "forbidden"],
    reply: z.object({ ResultCode: z.literal("0"), ResultDesc: z.string() }),
    async handle({ ctx, request, params }) {
      await admitCallback(ctx, params.secret, request.headers);
      return { ResultCode: "0" as const, ResultDesc: "Accepted" };
    },
  }),
];
