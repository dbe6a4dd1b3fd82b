import { expect, test } from "vitest";
import type { BillRequest, QuoteView } from "@/lib/contract/bills";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { effectOf } from "./wording";

const terms = { plan: "growth", seats: 20, cycle: "monthly" } as const;
const renewal = { for: "renewal" };
const change = { for: "change", terms };

const quote = {
  currency: "KES",
  billingCycle: "monthly",
  periodStart: "2027-04-30T21:30:00.000Z",
  periodEnd: "2027-05-31T21:30:00.000Z",
  nextAmount: 3000,
  creditIssued: 0,
};

test.each([
  [renewal, {}, {}, "It covers 1 May 2027 to 1 June 2027."],
  [renewal, { status: "trial" }, {}, "You keep the rest of your trial."],
  [renewal, { status: "suspended" }, {}, "You do not pay for the days without access."],
  [renewal, { cancelAtPeriodEnd: true }, {}, "Your plan will no longer be cancelled."],
  [{ for: "purchase", terms }, { status: "past_due" }, {}, "It settles the unpaid renewal."],
  [change, {}, {}, "From 1 June 2027 you pay KES\u00a03,000 a month."],
  [change, {}, { creditIssued: 633 }, "KES\u00a0633 is left over from your current plan"],
  [change, { cancelAtPeriodEnd: true }, {}, "Your plan still ends on 1 June 2027."],
  [change, { scheduledChange: {} }, {}, "This replaces the change that you had planned."],
  [{ ...change, when: "period_end" }, {}, {}, "Until then your plan stays as it is."],
])("%j with %j and %j says: %s", (bill, state, figures, sentence) => {
  const subscription = { status: "active", ...state } as SubscriptionView;
  const priced = { ...quote, ...figures } as QuoteView;
  expect(effectOf(bill as BillRequest, priced, subscription)).toContain(sentence);
});
