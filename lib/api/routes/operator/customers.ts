import { route } from "@/lib/api/http/route";
import { dataReply, withData } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/operator/customers";
import { timelineQuery, timelineReply } from "@/lib/contract/operator/timeline";
import { readEntitlements } from "@/lib/reports/customers/entitlements";
import { listCustomers } from "@/lib/reports/customers/list";
import { readCustomerView } from "@/lib/reports/customers/read";
import { readTimeline } from "@/lib/reports/customers/timeline";

export const customerRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/entitlements/{organizationId}",
    summary: "Get what an organization may use",
    description:
      "Decide by `hasAccess`. An organization that never subscribed is `active` on the `free` plan, without access.",
    access: "operator:entitlements",
    reply: dataReply(contract.entitlementsView),
    handle: async ({ ctx, params }) => withData(await readEntitlements(ctx, params.organizationId)),
  }),
  route({
    method: "GET",
    path: "/v1/operator/organizations",
    summary: "List or search the customers",
    description:
      "Newest first, or the best match first. A search takes up to 1,000 matches of each kind.",
    access: "operator:read",
    query: contract.customersQuery,
    reply: contract.customerList,
    handle: ({ ctx, query }) => listCustomers(ctx, query),
  }),
  route({
    method: "GET",
    path: "/v1/operator/organizations/{id}",
    summary: "Get a customer, with its plan, methods, credit and team",
    access: "operator:read",
    reply: dataReply(contract.customerView),
    handle: async ({ ctx, params }) => withData(await readCustomerView(ctx, params.id)),
  }),
  route({
    method: "GET",
    path: "/v1/operator/organizations/{id}/timeline",
    summary: "List a customer's payments, invoices, events and mail, and what staff did",
    description: "Newest first.",
    access: "operator:read",
    query: timelineQuery,
    reply: timelineReply,
    handle: ({ ctx, params, query }) => readTimeline(ctx, params.id, query),
  }),
];
