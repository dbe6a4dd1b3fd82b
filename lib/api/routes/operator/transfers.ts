import { readBytes } from "@/lib/api/http/input";
import { route } from "@/lib/api/http/route";
import { importStatement } from "@/lib/billing/statements/import";
import { assignTransfer, unassignTransfer } from "@/lib/billing/transfers/assign";
import { recordReversal, recordTransfer } from "@/lib/billing/transfers/by-hand";
import type { Context } from "@/lib/context";
import { dataReply, withData } from "@/lib/contract/fields";
import {
  assignRequest,
  recordedTransfer,
  recordRequest,
  reverseRequest,
  statementQuery,
  statementResult,
  transfersQuery,
  transfersReply,
  transferView,
} from "@/lib/contract/operator/transfers";
import { STATEMENT_LIMITS } from "@/lib/gateways/statements/types";
import { Refusal } from "@/lib/platform/errors";
import { listTransfers, showTransfer } from "@/lib/reports/transfers/list";

function requireTransfers({ settings }: Context): void {
  if (settings.transfers) return;
  throw new Refusal(
    "not_found",
    "Transfers are off. Set PAYBILL_SHORT_CODE or SELLER_BANK_DETAILS.",
  );
}

export const transferRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/transfers",
    summary: "List money that was pushed to the seller",
    description: "Newest first. `status=unmatched` gives what waits for a person.",
    access: "operator:read",
    query: transfersQuery,
    reply: transfersReply,
    handle: ({ ctx, query }) => listTransfers(ctx, query),
  }),
  route({
    method: "POST",
    path: "/v1/operator/transfers",
    summary: "Record a bank transfer, cheque or withholding certificate",
    description: "It pays the bill that awaits it, or becomes credit. A receipt counts once.",
    access: "operator:support",
    body: recordRequest,
    status: 201,
    reply: dataReply(recordedTransfer),
    refusals: ["not_found", "receipt_exists"],
    async handle({ ctx, body }) {
      requireTransfers(ctx);
      const isNew = await recordTransfer(ctx, body);
      return withData({ ...(await showTransfer(ctx, body.receipt)), alreadyRecorded: !isNew });
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/transfers/{receipt}/assign",
    summary: "Assign a transfer to a customer",
    description: "If another customer has it, it is first taken back there, with a credit note.",
    access: "operator:support",
    body: assignRequest,
    reply: dataReply(transferView),
    async handle({ ctx, params, body }) {
      await assignTransfer(ctx, params.receipt, body.organizationId);
      return withData(await showTransfer(ctx, params.receipt));
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/transfers/{receipt}/unassign",
    summary: "Take a transfer back from a customer",
    description: "What it bought is taken back too, with a credit note. It is unmatched again.",
    access: "operator:support",
    reply: dataReply(transferView),
    async handle({ ctx, params }) {
      await unassignTransfer(ctx, params.receipt);
      return withData(await showTransfer(ctx, params.receipt));
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/transfers/{receipt}/reverse",
    summary: "Record that a transfer went back",
    description: "For a bounced cheque, a mistaken entry or an M-Pesa reversal. It sends no money.",
    access: "operator:support",
    body: reverseRequest,
    reply: dataReply(transferView),
    refusals: ["receipt_exists"],
    async handle({ ctx, params, body }) {
      await recordReversal(ctx, params.receipt, body);
      return withData(await showTransfer(ctx, params.receipt));
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/statements",
    summary: "Import an M-Pesa statement",
    description:
      "The body is the file: .xls, .xlsx or CSV. Each receipt is booked once, so it is safe to " +
      "repeat. A dry run gives the same counts.",
    access: "operator:support",
    query: statementQuery,
    file: { limitBytes: STATEMENT_LIMITS.bytes },
    reply: dataReply(statementResult),
    refusals: ["invalid_statement", "not_found"],
    handle: async ({ ctx, request, query }) =>
      withData(await importStatement(ctx, await readBytes(request, STATEMENT_LIMITS.bytes), query)),
  }),
];
