import type { BillRequest } from "@/lib/contract/bills";
import type { MethodView } from "@/lib/contract/methods";
import type { SubscriptionView } from "@/lib/contract/subscription";
import type { Terms } from "@/lib/pricing/catalog";
import { termsIn } from "./terms";

/** How an earlier try was paid. The next one starts from there. */
export interface Choice {
  way?: string;
  phone?: string;
  makeDefault?: boolean;
  /** The M-Pesa prompt that is given up for this try. */
  replaces?: string;
}

export interface BillTask {
  kind: "bill";
  bill: BillRequest;
  choice?: Choice;
  back?: Task;
}

export interface AmountTask {
  kind: "top_up" | "one_off";
  amount?: number;
  description?: string;
  choice?: Choice;
}

/** A request that takes money. */
export interface PayCall {
  path: string;
  body: { makeDefault?: boolean; replaces?: string; coupon?: string; [field: string]: unknown };
  /** What the payer was shown. */
  amount: number;
  /** What to announce when it needed no payment. */
  done?: string;
}

export interface FollowTask {
  kind: "follow";
  reference: string;
  /** The payer left a hosted page by its cancel link. It says nothing about the payment. */
  cameBack?: boolean;
  /** What began it, if that was on this page. */
  call?: PayCall;
  /** What the payer meant to pay, when the API pointed to a payment that is under way. */
  intendedAmount?: number;
}

export interface AddMethodTask {
  kind: "add_method";
  replaces?: MethodView;
  choice?: Choice;
}

/** What the payer is doing in the one dialog that the billing page has open. */
export type Task =
  | BillTask
  | AmountTask
  | FollowTask
  | AddMethodTask
  | { kind: "pick_plan"; terms?: Terms }
  | { kind: "cancel" }
  | { kind: "share_link" }
  | { kind: "remove_method"; method: MethodView };

export const PAY_RENEWAL: BillTask = { kind: "bill", bill: { for: "renewal" } };

/** What the address asks for, unless a payment is under way: that comes before paying again. */
export function firstTask(query: URLSearchParams, subscription: SubscriptionView): Task | null {
  const reference = query.get("reference") || subscription.openPayments[0];
  if (reference) return { kind: "follow", reference, cameBack: query.get("cancelled") === "1" };
  if (query.get("pay") !== "renewal" || subscription.onHold) return null;
  return termsIn(subscription) ? PAY_RENEWAL : { kind: "pick_plan" };
}
