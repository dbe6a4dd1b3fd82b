import { route } from "@/lib/api/http/route";
import { resendReceipt } from "@/lib/billing/notices/resend-receipt";
import { refundReply } from "@/lib/billing/refunds/reply";
import { refundPayment } from "@/lib/billing/refunds/request";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/operator/payments";
import { findDocument } from "@/lib/invoices/read";
import { toMinor } from "@/lib/pricing/money";
import { listSellerPayments, readSellerPayment } from "@/lib/reports/customers/payments";
import { lookUpPayment } from "@/lib/reports/history/look-up";
import { invoiceDownload } from "../pdf-download";

export const paymentRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/payments",
    summary: "List every customer's payments, newest first",
    access: "operator:read",
    query: contract.sellerPaymentsQuery,
    reply: contract.sellerPaymentList,
    handle: ({ ctx, query }) => listSellerPayments(ctx, query),
  }),
  route({
    method: "GET",
    path: "/v1/operator/payments/{reference}",
    summary: "Get any customer's payment, with its invoices and refunds",
    access: "operator:read",
    reply: dataReply(contract.sellerPaymentDetail),
    handle: async ({ ctx, params }) =>
      withData(await readSellerPayment(ctx, await lookUpPayment(ctx, params.reference))),
  }),
  route({
    method: "POST",
    path: "/v1/operator/payments/{reference}/refunds",
    summary: "Refund a payment",
    description:
      "It takes back what that payment bought. It is sent once, and never again by itself.",
    access: "operator:support",
    query: contract.refundQuery,
    body: contract.refundRequest,
    refusals: ["refund_refused", "gateway_error"],
    reply: contract.refundReply,
    async handle({ ctx, params, query, body }) {
      const payment = await lookUpPayment(ctx, params.reference);
      const dryRun = Boolean(body.dryRun || query.dryRun);
      const amount = body.amount && toMinor(body.amount);
      const order = { ...body, reference: payment.reference, amount, dryRun };
      return refundReply(await refundPayment(ctx, order), payment, dryRun);
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/payments/{reference}/receipt",
    summary: "Send a receipt again",
    description: "With its invoice, to the addresses that the customer's billing mail goes to.",
    access: "operator:support",
    reply: messageReply,
    async handle({ ctx, params }) {
      await resendReceipt(ctx, await lookUpPayment(ctx, params.reference));
      return withMessage("A copy of the receipt is on its way.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/operator/invoices/{id}/pdf",
    summary: "Download any customer's invoice or credit note, by its id or its number",
    access: "operator:read",
    reply: { mediaType: "application/pdf" },
    async handle({ ctx, params: { id } }) {
      const { document } = await findDocument(ctx.db, null, id);
      return invoiceDownload(ctx, document.organizationId, id);
    },
  }),
];
