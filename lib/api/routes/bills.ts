import { route } from "@/lib/api/http/route";
import { checkoutReplyWithOrder } from "@/lib/api/payment-replies";
import { priceBill } from "@/lib/billing/bills/price";
import { quoteView } from "@/lib/billing/bills/view";
import { readCustomer } from "@/lib/billing/books/load";
import { checkOut, checkOutByLink } from "@/lib/billing/checkout/check-out";
import { createPayLink, revokePayLinks } from "@/lib/billing/pay-links/create";
import { readPayLink } from "@/lib/billing/pay-links/open";
import { paymentView } from "@/lib/billing/payments/view";
import { refresh } from "@/lib/billing/reconciliation/check-payment";
import * as contract from "@/lib/contract/bills";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { clientAddress } from "@/lib/identity/client-address";
import { countVisitor } from "@/lib/identity/limits";
import { Refusal } from "@/lib/platform/errors";
import { findCoupon } from "@/lib/billing/catalog/redeem";

export const billRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/quote",
    summary: "Price a purchase, a change or the renewal",
    access: "billing:read",
    query: contract.quoteQuery,
    reply: dataReply(contract.quoteView),
    async handle({ ctx, caller, query }) {
      const snapshot = await readCustomer(ctx, caller.organizationId);
      const coupon = await findCoupon(ctx, caller, query.coupon);
      return withData(quoteView(snapshot, priceBill(snapshot, query, coupon)));
    },
  }),
  route({
    method: "POST",
    path: "/v1/billing/checkout",
    summary: "Pay for a purchase, a change or the renewal, by any method",
    description:
      "Credit pays first. The bill is applied when the money arrives, whether or not anyone is " +
      "watching. GET /v1/billing/payments/{reference} tells when that is.",
    access: "billing:pay",
    idempotent: true,
    body: contract.checkoutRequest,
    reply: contract.checkoutReply,
    recover: (payment, ctx) => checkoutReplyWithOrder(ctx, { payment, acknowledged: false }),
    handle: async ({ ctx, caller, body }) =>
      checkoutReplyWithOrder(ctx, await checkOut(ctx, caller, body)),
  }),
];

export const payLinkRoutes = [
  route({
    method: "POST",
    path: "/v1/billing/pay-links",
    summary: "Make a link that pays the next renewal without signing in",
    access: "billing:pay",
    reply: dataReply(contract.payLinkView),
    async handle({ ctx, caller, user }) {
      const snapshot = await readCustomer(ctx, caller.organizationId);
      return withData(await createPayLink(ctx, snapshot, user.id));
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/billing/pay-links",
    summary: "Revoke every pay link, those in mails included",
    access: "billing:pay",
    reply: messageReply,
    async handle({ ctx, caller }) {
      await revokePayLinks(ctx, caller.organizationId);
      return withMessage("The pay links that were sent so far no longer work.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/pay-links/{token}",
    summary: "Read a pay link's bill",
    access: "public",
    refusals: ["not_found", "pay_link_paid", "pay_link_expired"],
    reply: dataReply(contract.linkQuoteView),
    handle: async ({ ctx, params }) => withData(await readPayLink(ctx, params.token)),
  }),
  route({
    method: "POST",
    path: "/v1/pay-links/{token}/checkout",
    summary: "Pay a pay link's bill",
    description: "The card or number that pays is not saved.",
    access: "public",
    refusals: [
      "not_found",
      "pay_link_paid",
      "pay_link_expired",
      "payment_pending",
      "payment_declined",
      "rate_limited",
      "gateway_error",
    ],
    body: contract.linkCheckoutRequest,
    reply: contract.checkoutReply,
    async handle({ ctx, request, params, body }) {
      await countVisitor(ctx, request.headers);
      const address = clientAddress(request.headers);
      return checkoutReplyWithOrder(ctx, await checkOutByLink(ctx, params.token, body, address));
    },
  }),
  route({
    method: "GET",
    path: "/v1/pay-link-payments/{reference}",
    summary: "Check a payment that was made through a pay link",
    description: "It still answers once the link is spent.",
    access: "public",
    refusals: ["not_found"],
    reply: dataReply(contract.linkPaymentView),
    async handle({ ctx, params: { reference } }) {
      const payment = await ctx.db.payment.findUnique({
        where: { reference, payLinkId: { not: null } },
      });
      if (!payment) throw new Refusal("not_found", "No payment by a link has that reference.");
      return withData(contract.linkPaymentView.parse(paymentView(await refresh(ctx, payment))));
    },
  }),
];
