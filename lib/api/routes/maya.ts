import { route } from "@/lib/api/http/route";
import { checkoutReplyFor, createCheckout } from "@/lib/api/maya/checkout";
import { listMyPayments, readMyPayment } from "@/lib/api/maya/payments";
import { readOwnerSubscription } from "@/lib/api/maya/subscription";
import { verifyCheckout } from "@/lib/api/maya/verify";
import { paymentsQuery } from "@/lib/contract/history";
import * as contract from "@/lib/contract/maya";
import { requireCurrency } from "./gateway-guard";

export const mayaRoutes = [
  route({
    method: "POST",
    path: "/api/v1/maya/create-subscription-checkout",
    summary: "Buy or renew Pro on Maya's page",
    access: "billing:pay",
    status: 201,
    idempotent: true,
    body: contract.checkoutRequest,
    reply: contract.checkoutReply,
    recover: checkoutReplyFor,
    async handle({ ctx, caller, body }) {
      await requireCurrency(ctx, caller, "PHP");
      return createCheckout(ctx, caller, body);
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/maya/verify-session",
    summary: "Confirm a checkout with Maya",
    description:
      "Answers 200 only when it is paid; otherwise a 4xx that says pending, failed, expired, " +
      "cancelled or refunded.",
    access: "billing:pay",
    body: contract.verifyRequest,
    refusals: ["payment_declined"],
    reply: contract.verifyReply,
    async handle({ ctx, caller, body }) {
      await requireCurrency(ctx, caller, "PHP");
      return verifyCheckout(ctx, caller, body.checkoutId);
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/organizations/billing/subscription",
    summary: "Get the owner's subscription",
    access: "billing:read",
    reply: contract.ownerSubscription,
    handle: ({ ctx, caller }) => readOwnerSubscription(ctx, caller.organizationId),
  }),
  route({
    method: "GET",
    path: "/api/v1/subscription/my-payments",
    summary: "List the owner's payments, ten to a page by default",
    access: "billing:read",
    query: paymentsQuery,
    reply: contract.myPayments,
    handle: ({ ctx, caller, query }) => listMyPayments(ctx, caller.organizationId, query),
  }),
  route({
    method: "GET",
    path: "/api/v1/subscription/payments/{id}",
    summary: "Get one of the owner's payments",
    access: "billing:read",
    reply: contract.paymentRecord,
    handle: ({ ctx, caller, params }) => readMyPayment(ctx, caller.organizationId, params.id),
  }),
];
