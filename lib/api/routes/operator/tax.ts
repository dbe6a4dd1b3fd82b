import { route } from "@/lib/api/http/route";
import { correctInvoice } from "@/lib/billing/tax/correct";
import { dismissRefusal, retrySigning } from "@/lib/billing/tax/refusals";
import { sendEarlier } from "@/lib/billing/tax/send-earlier";
import { correctionRequest } from "@/lib/contract/details";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { invoiceView } from "@/lib/contract/invoices";
import * as contract from "@/lib/contract/operator/tax";
import { findDocument } from "@/lib/invoices/read";
import { listTaxDocuments } from "@/lib/reports/tax-documents";

export const taxRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/tax-documents",
    summary: "List invoices and credit notes by their state at KRA, newest first",
    access: "operator:read",
    query: contract.taxDocumentsQuery,
    reply: contract.taxDocumentList,
    handle: ({ ctx, query }) => listTaxDocuments(ctx, query),
  }),
  route({
    method: "POST",
    path: "/v1/operator/tax-documents",
    summary: "Send earlier invoices to KRA",
    description: "For invoices from before signing was on. Their credit notes follow them.",
    access: "operator:admin",
    body: contract.sendRequest,
    reply: dataReply(contract.sendReport),
    refusals: ["invoice_refused", "not_found"],
    handle: async ({ ctx, body }) => withData(await sendEarlier(ctx, body)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/tax-documents/{id}/retry",
    summary: "Send an unsigned document to KRA again",
    access: "operator:support",
    reply: messageReply,
    refusals: ["invoice_refused"],
    handle: async ({ ctx, params }) =>
      withMessage(`${await retrySigning(ctx, params.id)} is being sent again.`),
  }),
  route({
    method: "POST",
    path: "/v1/operator/tax-documents/{id}/dismiss",
    summary: "Give up on a document that KRA refused",
    access: "operator:admin",
    reply: messageReply,
    refusals: ["invoice_refused"],
    handle: async ({ ctx, params }) =>
      withMessage(`${await dismissRefusal(ctx, params.id)} will not be sent again.`),
  }),
  route({
    method: "POST",
    path: "/v1/operator/invoices/{id}/correct",
    summary: "Issue a corrected invoice",
    description: "As the payer's own route does, but as often as needed.",
    access: "operator:support",
    body: correctionRequest,
    status: 201,
    reply: dataReply(invoiceView),
    refusals: ["invoice_refused", "no_change"],
    async handle({ ctx, operator, params, body }) {
      const { id, organizationId } = (await findDocument(ctx.db, null, params.id)).document;
      return withData(
        await correctInvoice(ctx, { organizationId, actor: operator.actor }, id, body),
      );
    },
  }),
];
