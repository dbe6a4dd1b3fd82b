import { route } from "@/lib/api/http/route";
import { upgradeReplyFor } from "@/lib/api/payment-replies";
import { readCustomer } from "@/lib/billing/books/load";
import { pay } from "@/lib/billing/payments/pay";
import { draftUpgrade } from "@/lib/billing/payments/record/draft-bill";
import { setPromptsEnabled } from "@/lib/billing/preferences/methods";
import { moveTestClock } from "@/lib/billing/renewals/test-clock";
import { cancelSubscription, resumeSubscription } from "@/lib/billing/subscriptions/cancel";
import { liveSubscription } from "@/lib/billing/books/customer";
import { catalogView, readCatalog } from "@/lib/billing/catalog/read";
import { priceChange } from "@/lib/billing/subscriptions/change";
import { withdrawChange } from "@/lib/billing/subscriptions/schedule";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Caller, Context } from "@/lib/context";
import {
  changePreview,
  changeTarget,
  previewQuery,
  upgradeReply,
  upgradeRequest,
} from "@/lib/contract/change";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/subscription";
import { previewOf } from "@/lib/billing/bills/view";

async function currentView(ctx: Context, caller: Caller): Promise<contract.SubscriptionView> {
  return subscriptionView(await readCustomer(ctx, caller.organizationId), ctx.settings.mpesaCap);
}

export const subscriptionRoutes = [
  route({
    method: "GET",
    path: "/v1/billing/subscription",
    summary: "Get the subscription, the credit and the next charge",
    access: "billing:read",
    reply: dataReply(contract.subscriptionView),
    handle: async ({ ctx, caller }) => withData(await currentView(ctx, caller)),
  }),
  route({
    method: "GET",
    path: "/v1/billing/plans",
    summary: "List the plans and prices in the organization's currency",
    access: "billing:read",
    reply: dataReply(contract.catalogView),
    async handle({ ctx, caller }) {
      const { customer } = await readCustomer(ctx, caller.organizationId);
      const catalog = await readCatalog(ctx.db, customer.currency);
      const own = liveSubscription(customer)?.periods[0].plan;
      return withData(catalogView(ctx, customer.currency, catalog, own));
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/upgrade/preview",
    summary: "Preview a change of plan, seats or cycle",
    access: "billing:read",
    query: previewQuery,
    reply: dataReply(changePreview),
    async handle({ ctx, caller, query }) {
      const snapshot = await readCustomer(ctx, caller.organizationId);
      return withData(previewOf(snapshot, priceChange(snapshot, changeTarget(query), "newPlan")));
    },
  }),
  route({
    method: "POST",
    path: "/v1/billing/upgrade",
    summary: "Change plan, seats or cycle",
    description: "The change applies only once it is paid. A decline leaves everything as it was.",
    access: "billing:pay",
    idempotent: true,
    body: upgradeRequest,
    reply: upgradeReply,
    recover: (payment) => upgradeReplyFor({ payment, acknowledged: false }),
    async handle({ ctx, caller, body }) {
      return upgradeReplyFor(await pay(ctx, caller, (books) => draftUpgrade(books, body)));
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/billing/scheduled-change",
    summary: "Withdraw the change scheduled for the period's end",
    access: "billing:pay",
    idempotent: true,
    reply: messageReply,
    handle: async ({ ctx, caller }) => withMessage(await withdrawChange(ctx, caller)),
  }),
  route({
    method: "POST",
    path: "/v1/billing/cancel",
    summary: "Cancel at the end of the paid time",
    access: "billing:pay",
    idempotent: true,
    reply: messageReply,
    handle: async ({ ctx, caller }) => withMessage(await cancelSubscription(ctx, caller)),
  }),
  route({
    method: "POST",
    path: "/v1/billing/resume",
    summary: "Undo a cancellation that has not taken effect",
    access: "billing:pay",
    idempotent: true,
    reply: messageReply,
    handle: async ({ ctx, caller }) => withMessage(await resumeSubscription(ctx, caller)),
  }),
  route({
    method: "PATCH",
    path: "/v1/billing/preferences",
    summary: "Turn M-Pesa renewal prompts on or off",
    access: "billing:pay",
    body: contract.preferencesRequest,
    reply: dataReply(contract.subscriptionView),
    async handle({ ctx, caller, body }) {
      await setPromptsEnabled(ctx, caller, body.promptsEnabled);
      return withData(await currentView(ctx, caller));
    },
  }),
  route({
    method: "POST",
    path: "/v1/billing/test-clock",
    summary: "Move the organization's billing time",
    description:
      "Freezes billing time at `now`, after running all that falls due on the way. Once the " +
      "organization has a payment, it only moves forward. Not found in live mode.",
    access: "billing:pay",
    body: contract.testClockRequest,
    reply: dataReply(contract.subscriptionView),
    async handle({ ctx, caller, body }) {
      await moveTestClock(ctx, caller, body.now);
      return withData(await currentView(ctx, caller));
    },
  }),
];
