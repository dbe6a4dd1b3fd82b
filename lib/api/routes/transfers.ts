import { route } from "@/lib/api/http/route";
import { withdrawOrder } from "@/lib/billing/checkout/withdraw-order";
import { renderProForma } from "@/lib/billing/transfers/pro-forma";
import { readPaybill } from "@/lib/billing/transfers/view";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { paybillView } from "@/lib/contract/transfers";
import { countVisitor } from "@/lib/identity/limits";
import { Refusal } from "@/lib/platform/errors";
import { readCustomer } from "@/lib/billing/books/load";
import { pdfDownload } from "./pdf-download";

const asPdf = (pdf: Buffer): Response => pdfDownload(pdf, "pro-forma-invoice");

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
