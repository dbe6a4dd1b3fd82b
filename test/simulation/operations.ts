import type { SubscriptionView } from "@/lib/contract/subscription";
import type { Currency } from "@/lib/pricing/money";
import { recordByHand } from "./bank";
import * as bills from "./bills";
import * as customers from "./customers";
import * as operator from "./operator";
import type { Random } from "./random";
import { look, submit, type Turn } from "./requests";
import * as staff from "./staff";
import { orderByTransfer, pushMoney } from "./transfers";
import type { Org } from "./world";

export interface Operation {
  name: string;
  /** How often a busy organization meets it, and how often a quiet one. */
  weights: [busy: number, quiet: number];
  run(turn: Turn): Promise<unknown>;
  only?: Currency;
}

const operation = (
  name: string,
  weights: Operation["weights"],
  run: Operation["run"],
  only?: Currency,
): Operation => ({ name, weights, run, only });

const trial = (turn: Turn): Promise<void> =>
  operator.trial(turn).then(() => bills.maybePayDuringTrial(turn));

export const JOIN = operation("join", [0, 0], (turn) => {
  if (turn.random.chance(0.15)) return trial(turn);
  return turn.random.chance(0.3) ? bills.subscribeWithCoupon(turn) : customers.subscribe(turn);
});

const OPERATIONS = [
  // The published routes.
  operation("buy", [6, 0], customers.buy),
  operation("renew by hand", [4, 0], customers.renew),
  operation("change now", [8, 0], (turn) => customers.change(turn, "now")),
  operation("schedule a change", [5, 1], (turn) => customers.change(turn, "period_end")),
  operation("top up", [8, 2], customers.topUp, "KES"),
  operation("one-off", [4, 1], customers.payOneOff, "KES"),
  operation(
    "top up by mistake",
    [1, 2],
    (turn) => customers.topUp(turn).then(() => operator.reverseSoon(turn)),
    "KES",
  ),
  // A quote, then its checkout.
  operation("check out a purchase", [6, 0], (turn) => bills.payBill(turn, "purchase")),
  operation("check out a change", [11, 2], (turn) => bills.payBill(turn, "change")),
  operation("check out a renewal", [4, 1], (turn) => bills.payBill(turn, "renewal")),
  operation("pay by link", [4, 2], bills.payByLink),
  operation("upgrade by mistake", [1, 5], (turn) =>
    bills.upgrade(turn).then(() => operator.reverseSoon(turn)),
  ),

  operation("order by transfer", [5, 2], orderByTransfer, "KES"),
  operation("push money", [5, 2], pushMoney, "KES"),
  operation("withdraw an order", [1, 0], (turn) => submit(turn, "DELETE /v1/billing/order"), "KES"),

  operation("withdraw", [5, 0], (turn) => submit(turn, "DELETE /v1/billing/scheduled-change")),
  operation("cancel", [6, 0.5], (turn) => submit(turn, "POST /v1/billing/cancel")),
  operation("resume", [6, 0.5], (turn) => submit(turn, "POST /v1/billing/resume")),
  operation("add a method", [3, 1], bills.addMethod, "KES"),
  operation("change method", [5, 1], customers.changeMethod, "KES"),
  operation("bank's mood", [5, 3], customers.changeBankMood, "KES"),

  operation("trial", [3, 0], trial),
  operation("hold", [2, 0.5], operator.hold),
  operation("refund", [9, 2], operator.refund),
  operation("dashboard refund", [3, 2], operator.refundInDashboard),
  operation("dispute", [4, 3], operator.dispute, "KES"),

  // Through the operator's API.
  operation("grant credit", [3, 1], staff.grantCredit),
  operation("extend grace", [3, 0], staff.extendGrace),
  operation("cancel by staff", [1, 0], staff.cancel),
  operation("correct an invoice", [3, 1], staff.correctInvoice),
  operation("record a transfer", [3, 1], recordByHand, "KES"),
];

/** A quiet organization's few turns would otherwise be wasted once its subscription has ended. */
const orRejoin =
  ({ run }: Operation) =>
  async (turn: Turn): Promise<unknown> => {
    const subscription = await look<SubscriptionView>(turn, "/v1/billing/subscription");
    return subscription?.plan === "free" ? JOIN.run(turn) : run(turn);
  };

export function anyOperation({ currency, quiet }: Org, random: Random): Operation {
  const possible = OPERATIONS.filter(({ only = currency }) => only === currency);
  const chosen = random.weighted(
    possible.map((each) => ({ ...each, weight: each.weights[quiet ? 1 : 0] })),
  );
  return quiet ? { ...chosen, run: orRejoin(chosen) } : chosen;
}
