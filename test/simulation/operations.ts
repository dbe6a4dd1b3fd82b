import type { Currency } from "@/lib/pricing/money";
import * as customers from "./customers";
import * as operator from "./operator";
import { submit, type Turn } from "./requests";

export interface Operation {
  name: string;
  weight: number;
  run(turn: Turn): Promise<unknown>;
}

export const BUY: Operation = { name: "buy", weight: 12, run: customers.buy };

const EVERYWHERE: Operation[] = [
  BUY,
  { name: "renew by hand", weight: 8, run: customers.renew },
  { name: "change now", weight: 16, run: (turn) => customers.change(turn, "now") },
  { name: "schedule a change", weight: 7, run: (turn) => customers.change(turn, "period_end") },
  {
    name: "withdraw",
    weight: 5,
    run: (turn) => submit(turn, "DELETE /v1/billing/scheduled-change"),
  },
  { name: "cancel", weight: 6, run: (turn) => submit(turn, "POST /v1/billing/cancel") },
  { name: "resume", weight: 6, run: (turn) => submit(turn, "POST /v1/billing/resume") },
  { name: "trial", weight: 3, run: operator.trial },
  { name: "hold", weight: 2, run: operator.hold },
  { name: "refund", weight: 9, run: operator.refund },
  { name: "dashboard refund", weight: 3, run: operator.refundInDashboard },
];

export const OPERATIONS: Record<Currency, Operation[]> = {
  PHP: EVERYWHERE,
  KES: [
    ...EVERYWHERE,
    { name: "top up", weight: 8, run: customers.topUp },
    { name: "one-off", weight: 4, run: customers.payOneOff },
    { name: "change method", weight: 5, run: customers.changeMethod },
    { name: "bank's mood", weight: 5, run: customers.changeBankMood },
    { name: "dispute", weight: 3, run: operator.dispute },
  ],
};
