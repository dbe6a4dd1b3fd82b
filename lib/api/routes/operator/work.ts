import { route } from "@/lib/api/http/route";
import { messageReply, withMessage } from "@/lib/contract/fields";
import { renewalList } from "@/lib/contract/operator/customers";
import * as contract from "@/lib/contract/operator/work";
import { Refusal } from "@/lib/platform/errors";
import { resolveFlag } from "@/lib/platform/flags";
import { listDisputes } from "@/lib/reports/work/disputes";
import { listFlags } from "@/lib/reports/work/flags";
import { listPastDue, listRenewalsAhead } from "@/lib/reports/work/renewals";

export const workRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/past-due",
    summary: "List unpaid renewals, with the amount and whom to ask",
    description: "The longest overdue first. Customers on hold are left out.",
    access: "operator:read",
    query: contract.pastDueQuery,
    reply: renewalList,
    handle: ({ ctx, query }) => listPastDue(ctx, query),
  }),
  route({
    method: "GET",
    path: "/v1/operator/renewals",
    summary: "List the renewals ahead, soonest first",
    access: "operator:read",
    query: contract.renewalsQuery,
    reply: renewalList,
    handle: ({ ctx, query }) => listRenewalsAhead(ctx, query),
  }),
  route({
    method: "GET",
    path: "/v1/operator/flags",
    summary: "List what needs a person",
    access: "operator:read",
    query: contract.openOrClosed,
    reply: contract.flagList,
    handle: ({ ctx, query }) => listFlags(ctx, query),
  }),
  route({
    method: "POST",
    path: "/v1/operator/flags/{key}/resolve",
    summary: "Resolve a flag",
    description: "No money moves.",
    access: "operator:support",
    reply: messageReply,
    async handle({ ctx, params: { key } }) {
      if (await resolveFlag(ctx.db, key, ctx.now())) return withMessage("The flag is resolved.");
      throw new Refusal(
        "not_found",
        `No open flag has the key ${key}. It may be resolved already.`,
      );
    },
  }),
  route({
    method: "GET",
    path: "/v1/operator/disputes",
    summary: "List disputes, the nearest deadline first",
    access: "operator:read",
    query: contract.openOrClosed,
    reply: contract.disputeList,
    handle: ({ ctx, query }) => listDisputes(ctx, query),
  }),
];
