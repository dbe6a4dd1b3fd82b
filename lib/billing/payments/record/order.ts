import type { Payment } from "@/lib/platform/db/generated/client";
import type { Coupon, PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import type { MethodWishes } from "@/lib/billing/methods/save";

/** An order whose price holds only while the subscription is as it was. */
interface Quoted {
  terms: PricedTerms;
  subscriptionId: string;
  version: number;
  /** Too small to charge, so left for the next renewal. */
  carried: Minor;
}

interface Wishes extends MethodWishes {
  /** Set on a bill that a payer chose to pay, which tells a renewal from the worker's. */
  byHand?: boolean;
  addsCard?: boolean;
}

/** What a payment is for. It is stored with the payment, so later releases must still read it. */
export type Order = Wishes &
  (
    | { purpose: "one_off" }
    | { purpose: "top_up" }
    | { purpose: "purchase"; terms: PricedTerms; carried?: Minor }
    | (Quoted & { purpose: "change"; lines: Line[]; replacesScheduled: boolean; coupon?: Coupon })
    | RenewalOrder
  );

export interface RenewalOrder extends Quoted {
  purpose: "renewal";
  carriedIn: Minor;
  /** The end of the paid time that it follows. Missing in orders from the first release. */
  after?: string;
  /** The subscription's `handledThrough` before this try, to give the try back with. */
  handledBefore?: string;
}

export type SubscriptionOrder = Extract<Order, { terms: unknown }>;

export const orderOf = (payment: Payment): Order => payment.order as unknown as Order;

/** The worker started it, and no payer is waiting for the answer. */
export const isAutomatic = (payment: Payment): boolean =>
  payment.purpose === "renewal" && !orderOf(payment).byHand;

/** The sums too small to charge that an order collects from earlier, and leaves for later. */
export const carriedBy = (order: SubscriptionOrder): { carriedIn: Minor; carriedOut: Minor } => ({
  carriedIn: order.purpose === "renewal" ? order.carriedIn : 0,
  carriedOut: order.carried ?? 0,
});
