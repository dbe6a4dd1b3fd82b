import { csvDownload } from "@/lib/api/http/download";
import { route } from "@/lib/api/http/route";
import { readDetails, saveDetails } from "@/lib/billing/preferences/details";
import { correctInvoice } from "@/lib/billing/tax/correct";
import { correctionRequest, detailsRequest, detailsView } from "@/lib/contract/details";
import { dataReply, withData } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/history";
import { invoiceList, invoicesQuery, invoiceView } from "@/lib/contract/invoices";
import { pageQuery } from "@/lib/contract/paging";
import { listInvoices, readInvoice } from "@/lib/invoices/read";
import { readCreditStatement } from "@/lib/reports/history/credit";
import { exportPayments } from "@/lib/reports/history/csv";
import { listPayments, readPayment } from "@/lib/reports/history/payments";
import { readSpending } from "@/lib/reports/history/spending";
import { invoiceDownload } from "./pdf-download";

export const historyRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/payments",
    summary: "List payments, newest first, with totals by status",
    access: "billing:read",
    query: contract.historyQuery,
    reply: contract.paymentList,
    handle: ({ ctx, caller, query }) => listPayments(ctx, caller.organizationId, query),
  }),
  route({
    method: "GET",
    path: "/v1/billing/payments.csv",
    summary: "Export payments for a spreadsheet",
    description: "Every payment that the filter finds, newest first, in local time.",
    access: "billing:read",
    query: contract.paymentFilter,
    reply: { mediaType: "text/csv" },
    async handle({ ctx, caller, query }) {
      const rows = await exportPayments(ctx, caller.organizationId, query);
      return csvDownload(rows, "payments");
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/payments/{reference}",
    summary: "Get a payment, with its invoice and refunds",
    description: "For an open payment the gateway is asked first, at most once in two seconds.",
    access: "billing:read",
    reply: dataReply(contract.paymentDetail),
    async handle({ ctx, caller, params }) {
      return withData(await readPayment(ctx, caller.organizationId, params.reference));
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/invoices",
    summary: "List invoices and credit notes, newest first",
    access: "billing:read",
    query: invoicesQuery,
    reply: invoiceList,
    handle: ({ ctx, caller, query }) => listInvoices(ctx, caller.organizationId, query),
  }),
  route({
    method: "GET",
    path: "/v1/billing/invoices/{id}",
    summary: "Get an invoice or a credit note, by its id or its number",
    access: "billing:read",
    reply: dataReply(invoiceView),
    async handle({ ctx, caller, params }) {
      return withData(await readInvoice(ctx, caller.organizationId, params.id));
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/invoices/{id}/pdf",
    summary: "Download an invoice or a credit note",
    access: "billing:read",
    reply: { mediaType: "application/pdf" },
    handle: ({ ctx, caller, params }) => invoiceDownload(ctx, caller.organizationId, params.id),
  }),
  route({
    method: "POST",
    path: "/v1/billing/invoices/{id}/correct",
    summary: "Have an invoice issued again to another name, address or PIN",
    description:
      "A credit note cancels it and a new invoice, which is the reply, replaces it. No money moves. A field that is left out is taken from the billing details, which do not change.",
    access: "billing:pay",
    body: correctionRequest,
    status: 201,
    reply: dataReply(invoiceView),
    refusals: ["invoice_refused", "no_change"],
    async handle({ ctx, caller, params, body }) {
      return withData(await correctInvoice(ctx, caller, params.id, body));
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/credit",
    summary: "Get the statement of credit, newest first",
    access: "billing:read",
    query: pageQuery,
    reply: contract.creditStatement,
    handle: ({ ctx, caller, query }) => readCreditStatement(ctx, caller.organizationId, query),
  }),
  route({
    method: "GET",
    path: "/v1/billing/spending",
    summary: "Get what was paid in each of the last twelve months",
    access: "billing:read",
    reply: dataReply(contract.spendingView),
    handle: async ({ ctx, caller }) => withData(await readSpending(ctx, caller.organizationId)),
  }),
  route({
    method: "GET",
    path: "/v1/billing/details",
    summary: "Get the details that invoices are made out to",
    access: "billing:read",
    reply: dataReply(detailsView),
    handle: async ({ ctx, caller }) => withData(await readDetails(ctx, caller.organizationId)),
  }),
  route({
    method: "PUT",
    path: "/v1/billing/details",
    summary: "Replace the details that invoices are made out to",
    description:
      "A field that is blank is cleared, and so is any but `copyEmails` that is left out. Issued invoices do not change.",
    access: "billing:pay",
    body: detailsRequest,
    reply: dataReply(detailsView),
    async handle({ ctx, caller, body }) {
      return withData(await saveDetails(ctx, caller, body));
    },
  }),
];
