import { z } from "zod";
import { download } from "@/lib/api/http/download";
import { BODY_LIMIT_BYTES, readBytes } from "@/lib/api/http/input";
import { route } from "@/lib/api/http/route";
import { withdrawOrder } from "@/lib/billing/checkout/withdraw-order";
import { admitCallback, receiveConfirmation } from "@/lib/billing/transfers/confirm";
import { renderProForma } from "@/lib/billing/transfers/pro-forma";
import { readPaybill } from "@/lib/billing/transfers/view";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { paybillView } from "@/lib/contract/transfers";
import { countVisitor } from "@/lib/identity/limits";
import { Refusal } from "@/lib/platform/errors";
import { readCustomer } from "@/lib/billing/books/load";

const asPdf = (pdf: Buffer): Response =>
  download(new Uint8Array(pdf), "application/pdf", 'inline; filename="pro-forma-invoice.pdf"');

export const transferRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/paybill",
    summary: "Get the Paybill, the bank account and the account number to pay to",
    access: "billing:read",
    refusals: ["not_found"],
    reply: dataReply(paybillView),
    async handle({ ctx, caller }) {
      const view = await readPaybill(ctx, await readCustomer(ctx, caller.organizationId));
      if (view) return withData(view);
      throw new Refusal("not_found", "This organization cannot pay by Paybill or bank transfer.");
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/billing/order",
    summary: "Withdraw the order that awaits a transfer",
    access: "billing:pay",
    refusals: ["not_found"],
    reply: messageReply,
    async handle({ ctx, caller }) {
      await withdrawOrder(ctx, caller);
      return withMessage("The order is withdrawn. Money already sent for it becomes credit.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/payments/{reference}/pro-forma",
    summary: "Download the pro forma invoice of an order that awaits a transfer",
    access: "billing:read",
    reply: { mediaType: "application/pdf" },
    handle: async ({ ctx, caller: { organizationId }, params: { reference } }) =>
      asPdf(await renderProForma(ctx, { reference, organizationId })),
  }),
  route({
    method: "GET",
    path: "/v1/pay-link-payments/{reference}/pro-forma",
    summary: "Download the pro forma invoice of an order that a pay link placed",
    access: "public",
    refusals: ["not_found", "rate_limited"],
    reply: { mediaType: "application/pdf" },
    async handle({ ctx, request, params: { reference } }) {
      await countVisitor(ctx, request.headers);
      return asPdf(await renderProForma(ctx, { reference, payLinkId: { not: null } }));
    },
  }),
];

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
