import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { createCoupon, listCoupons, withdrawCoupon } from "@/lib/billing/catalog/coupons";
import { moveToTodaysPrice } from "@/lib/billing/catalog/move-price";
import { catalogReply, readCatalog } from "@/lib/billing/catalog/read";
import { saveCatalog } from "@/lib/billing/catalog/save";
import * as contract from "@/lib/contract/catalog";
import { dataReply, withData } from "@/lib/contract/fields";
import { Refusal } from "@/lib/platform/errors";
import { CURRENCIES, type Currency } from "@/lib/pricing/money";

function currencyIn(params: { currency: string }): Currency {
  const currency = CURRENCIES.find((each) => each === params.currency.toUpperCase());
  if (currency) return currency;
  throw new Refusal("not_found", `There is a catalog for each of ${CURRENCIES.join(" and ")}.`);
}

export const catalogRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/catalog/{currency}",
    summary: "Read a currency's catalog",
    access: "operator:read",
    reply: contract.catalogReply,
    handle: async ({ ctx, params }) => catalogReply(await readCatalog(ctx.db, currencyIn(params))),
  }),
  route({
    method: "PUT",
    path: "/v1/operator/catalog/{currency}",
    summary: "Replace a currency's catalog",
    description:
      "It takes what GET gives as `data`. Purchases and changes are priced by it at once. " +
      "Subscribers renew at the price that they were sold at.",
    access: "operator:admin",
    refusals: ["catalog_changed"],
    body: contract.catalogRequest,
    reply: contract.catalogReply,
    handle: async ({ ctx, params, body }) =>
      catalogReply(await saveCatalog(ctx, currencyIn(params), body)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/catalog/{currency}/price-moves",
    summary: "Move subscribers to today's price",
    description:
      "Each is mailed at once, and pays it from their first renewal that is 30 days or more away.",
    access: "operator:admin",
    body: contract.priceMoveRequest,
    reply: dataReply(contract.priceMoveView),
    async handle({ ctx, params, body }) {
      const subscribers = await moveToTodaysPrice(ctx, currencyIn(params), body);
      return withData({ subscribers, dryRun: body.dryRun ?? false });
    },
  }),
];

export const couponRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/coupons",
    summary: "List the coupons",
    description: "Newest first.",
    access: "operator:read",
    reply: dataReply(z.array(contract.couponView)),
    handle: async ({ ctx }) => withData(await listCoupons(ctx)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/coupons",
    summary: "Create a coupon",
    access: "operator:admin",
    refusals: ["coupon_exists"],
    body: contract.couponRequest,
    status: 201,
    reply: dataReply(contract.couponView),
    handle: async ({ ctx, body }) => withData(await createCoupon(ctx, body)),
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/coupons/{code}",
    summary: "Withdraw a coupon",
    description: "Nobody else can redeem it. Those who hold it keep it.",
    access: "operator:admin",
    reply: dataReply(contract.couponView),
    handle: async ({ ctx, params }) => withData(await withdrawCoupon(ctx, params.code)),
  }),
];
