import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { payReplyFor } from "@/lib/api/payment-replies";
import { payInPlaceOf } from "@/lib/billing/checkout/check-out";
import { readCustomer } from "@/lib/billing/books/load";
import { listMethods } from "@/lib/billing/methods/list";
import { pay } from "@/lib/billing/payments/pay";
import { draftNewCard, draftPayment } from "@/lib/billing/payments/record/draft-payment";
import { addNumber, chooseDefaultMethod, deleteMethod } from "@/lib/billing/preferences/methods";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { methodView } from "@/lib/contract/methods";
import { payReply, payRequest } from "@/lib/contract/pay";
import { requireCurrency } from "./gateway-guard";
import { newMethodRequest } from "@/lib/contract/bills";

export const payRoutes = [
  route({
    method: "POST",
    path: "/v1/billing/pay",
    summary: "Pay by card, M-Pesa, a saved method or credit",
    description:
      "Buys or renews a subscription, tops up credit, or makes a one-off payment. A checkout or a " +
      "prompt is only started here: follow it at GET /v1/billing/payments/{reference}.",
    access: "billing:pay",
    idempotent: true,
    body: payRequest,
    reply: payReply,
    recover: (payment) => payReplyFor({ payment, acknowledged: false }),
    async handle({ ctx, caller, body }) {
      if (body.payWith.method !== "credit") await requireCurrency(ctx, caller, "KES");
      const attempt = await payInPlaceOf(ctx, caller, body.replaces, (books) =>
        draftPayment(books, body),
      );
      return payReplyFor(attempt);
    },
  }),
  route({
    method: "GET",
    path: "/v1/billing/methods",
    summary: "List saved payment methods",
    access: "billing:read",
    reply: dataReply(z.array(methodView)),
    async handle({ ctx, caller }) {
      return withData(listMethods(await readCustomer(ctx, caller.organizationId)));
    },
  }),
  route({
    method: "POST",
    path: "/v1/billing/methods",
    summary: "Add a card or an M-Pesa number",
    description:
      "A number is saved at once, with no charge. A card is saved by a checkout of KES 3, which is kept as credit.",
    access: "billing:pay",
    idempotent: true,
    body: newMethodRequest,
    reply: z.union([dataReply(methodView), payReply]),
    recover: (payment) => payReplyFor({ payment, acknowledged: false }),
    async handle({ ctx, caller, body }) {
      const { payWith } = body;
      if ("phone" in payWith) return withData(await addNumber(ctx, caller, payWith.phone, body));
      return payReplyFor(await pay(ctx, caller, (books) => draftNewCard(books, body)));
    },
  }),
  route({
    method: "POST",
    path: "/v1/billing/methods/{id}/default",
    summary: "Choose the method that renewals go to",
    access: "billing:pay",
    reply: messageReply,
    async handle({ ctx, caller, params }) {
      await chooseDefaultMethod(ctx, caller, params.id);
      return withMessage("Renewals now go to this method.");
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/billing/methods/{id}",
    summary: "Remove a saved method",
    access: "billing:pay",
    reply: messageReply,
    async handle({ ctx, caller, params }) {
      const successor = await deleteMethod(ctx, caller, params.id);
      return withMessage(
        `Payment method removed.${successor ? ` Renewals now go to ${successor}.` : ""}`,
      );
    },
  }),
];
