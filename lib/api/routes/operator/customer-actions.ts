import type { z } from "zod";
import { type Route, route } from "@/lib/api/http/route";
import { readCustomer } from "@/lib/billing/books/load";
import { grantCredit, takeBackCredit } from "@/lib/billing/credit/grant";
import { createPayLink } from "@/lib/billing/pay-links/create";
import { cancelSubscription } from "@/lib/billing/subscriptions/cancel";
import { extendGrace } from "@/lib/billing/subscriptions/extend-grace";
import { holdOrganization, releaseOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Caller, Context } from "@/lib/context";
import { payLinkView } from "@/lib/contract/bills";
import { dataReply, withData } from "@/lib/contract/fields";
import { creditRequest, graceRequest, trialRequest } from "@/lib/contract/operator/customers";
import * as contract from "@/lib/contract/subscription";
import type { ErrorCode } from "@/lib/platform/errors";
import { toMinor } from "@/lib/pricing/money";

interface Action<Body> {
  summary: string;
  description?: string;
  body?: z.ZodType<Body>;
  refusals?: ErrorCode[];
  act(ctx: Context, caller: Caller, body: Body): Promise<unknown>;
}

/** Something done to one customer. It answers with the subscription as that leaves it. */
const action = <Body = undefined>(name: string, { act, ...spec }: Action<Body>): Route =>
  route({
    ...spec,
    method: "POST",
    path: `/v1/operator/organizations/{id}/${name}` as "/v1/operator/organizations/{id}",
    access: "operator:support",
    reply: dataReply(contract.subscriptionView),
    async handle({ ctx, params, operator, body }) {
      await act(ctx, { organizationId: params.id, actor: operator.actor }, body);
      return withData(subscriptionView(await readCustomer(ctx, params.id), ctx.settings.mpesaCap));
    },
  });

export const customerActionRoutes = [
  action("credit", {
    summary: "Grant credit",
    description: "The payer is told. It pays a renewal that is past due, if it covers it.",
    body: creditRequest,
    act: (ctx, caller, { amount, note }) =>
      grantCredit(ctx, caller, { amount: toMinor(amount), note }),
  }),
  action("credit/take-back", {
    summary: "Take back granted credit",
    description: "Only what is neither spent nor reserved. Bills spend granted credit first.",
    body: creditRequest,
    act: (ctx, caller, { amount, note }) =>
      takeBackCredit(ctx, caller, { amount: toMinor(amount), note }),
  }),
  action("trial", {
    summary: "Grant a trial",
    description: "It replaces a running trial. Its end is a renewal on its terms.",
    body: trialRequest,
    refusals: ["subscription_exists", "organization_suspended"],
    act: (ctx, caller, { billingCycle: cycle, days, ...terms }) =>
      grantTrial(ctx, caller, { ...terms, cycle }, days),
  }),
  action("grace", {
    summary: "Extend the grace period",
    description: "For a subscription that is past due, or suspended because it is unpaid.",
    body: graceRequest,
    refusals: ["not_past_due", "no_subscription", "organization_suspended"],
    act: (ctx, caller, { days }) => extendGrace(ctx, caller, days),
  }),
  action("hold", {
    summary: "Put a customer on hold",
    description: "Access stops, renewals pause and purchases are refused.",
    act: holdOrganization,
  }),
  action("release", { summary: "Lift a hold", act: releaseOrganization }),
  action("cancel", {
    summary: "Cancel a subscription",
    description: "As the payer's own Cancel does.",
    refusals: ["no_subscription"],
    act: cancelSubscription,
  }),
  route({
    method: "POST",
    path: "/v1/operator/organizations/{id}/pay-links",
    summary: "Make a pay link",
    description: "It pays the next renewal without signing in.",
    access: "operator:support",
    refusals: ["no_subscription", "organization_suspended"],
    reply: dataReply(payLinkView),
    handle: async ({ ctx, params }) =>
      withData(await createPayLink(ctx, await readCustomer(ctx, params.id), null)),
  }),
];
