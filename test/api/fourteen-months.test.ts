import { afterAll, beforeAll, expect, it } from "vitest";
import { eat, newPayer, target, terms } from "@/test/support/payer";
import { type Stack, startStack } from "@/test/support/stack";

// Each row is [local time, what the payer or their bank does, new payments, new mail, paid through].
// The tables are worked out from the rules in docs/business. Nothing may happen between two rows.

let stack: Stack;
beforeAll(async () => void (stack = await startStack({ env: { TZ: "America/Los_Angeles" } })));
afterAll(() => stack.close());

const RECEIPT = ["receipt"];
const UNPAID = ["renewal_unpaid"];
const topUp = { type: "credit_topup" };

async function follow(payer, table) {
  const payments = [];
  const mails = [];
  const expectSoFar = async (label) => {
    const actual = (await payer.payments()).map((p) => [p.createdAt, p.status, p.amount]);
    expect(actual, label).toEqual(payments);
    expect(await payer.mails(), label).toEqual(mails.toSorted());
  };

  for (const [time, act, newPayments, newMails, paidThrough] of table) {
    await payer.post("test-clock", { now: new Date(Date.parse(eat(time)) - 60_000) });
    await expectSoFar(`a minute before ${time}`);
    await act?.before?.(payer);
    await payer.clock(time);
    await act?.after?.(payer);
    payments.push(...newPayments.map((payment) => [eat(time), ...payment]));
    mails.push(...newMails);
    await expectSoFar(time);
    if (paidThrough) expect((await payer.subscription()).paidThrough, time).toBe(eat(paidThrough));
  }
  const paid = payments.filter(([, status, amount]) => status === "paid" && amount > 0);
  expect(await payer.charged()).toEqual(paid.map(([, , amount]) => amount));
}

it("a card organization goes through fourteen months", { timeout: 120_000 }, async () => {
  const renews = (day, amount, next) => [
    `${day} 09:00`,
    null,
    [["paid", amount]],
    RECEIPT,
    `${next} 09:00`,
  ];
  const upgrade = async (payer) => {
    const [{ id }] = await payer.read("methods");
    await payer.post("upgrade", { ...target("growth", 20), paymentMethodId: id });
  };

  await follow(await newPayer(stack), [
    [
      "2027-01-31 09:00",
      { after: (p) => p.payByCard({ metadata: terms("core", 10) }) },
      [["paid", 1000]],
      RECEIPT,
      "2027-02-28 09:00",
    ],
    renews("2027-02-28", 1000, "2027-03-31"),
    renews("2027-03-31", 1000, "2027-04-30"),
    [
      "2027-04-30 09:00",
      { before: (p) => p.card("decline") },
      [["failed", 1000]],
      UNPAID,
      "2027-04-30 09:00",
    ],
    ["2027-05-01 09:00", null, [["failed", 1000]], UNPAID, "2027-04-30 09:00"],
    [
      "2027-05-03 09:00",
      { before: (p) => p.card("succeed") },
      [["paid", 1000]],
      RECEIPT,
      "2027-05-31 09:00",
    ],
    renews("2027-05-31", 1000, "2027-06-30"),
    renews("2027-06-30", 1000, "2027-07-31"),
    // 21 of 31 days: 2,032 for Growth less 677 of Core unused.
    ["2027-07-10 15:00", { after: upgrade }, [["paid", 1355]], RECEIPT, "2027-07-31 09:00"],
    renews("2027-07-31", 3000, "2027-08-31"),
    renews("2027-08-31", 3000, "2027-09-30"),
    renews("2027-09-30", 3000, "2027-10-31"),
    renews("2027-10-31", 3000, "2027-11-30"),
    renews("2027-11-30", 3000, "2027-12-31"),
    renews("2027-12-31", 3000, "2028-01-31"),
    renews("2028-01-31", 3000, "2028-02-29"),
    renews("2028-02-29", 3000, "2028-03-31"),
    renews("2028-03-31", 3000, "2028-04-30"),
  ]);
});

it("an M-Pesa organization goes through fourteen months", { timeout: 120_000 }, async () => {
  const reminded = (month, days, hour) =>
    days.map((day) => [`${month}-${day} ${hour}`, null, [], ["renewal_reminder"]]);
  const answers = (answer) => ({ after: (p) => p.answerPrompt(answer) });
  const approves = (time, amount, next) => [
    time,
    answers("approve"),
    [["paid", amount]],
    RECEIPT,
    next,
  ];
  const buys = (body) => ({ after: (p) => p.payByMpesa(body) });
  const onTheTenth = (month, amount, next) => [
    ...reminded(month, ["03", "07", "09"], "15:00"),
    approves(`${month}-10 15:00`, amount, `${next}-10 15:00`),
  ];

  await follow(await newPayer(stack), [
    [
      "2027-01-31 09:00",
      buys({ metadata: terms("core", 10) }),
      [["paid", 1000]],
      RECEIPT,
      "2027-02-28 09:00",
    ],
    ...reminded("2027-02", [21, 25, 27], "09:00"),
    approves("2027-02-28 09:00", 1000, "2027-03-31 09:00"),
    ...reminded("2027-03", [24, 28, 30], "09:00"),
    approves("2027-03-31 09:00", 1000, "2027-04-30 09:00"),
    ...reminded("2027-04", [23, 27, 29], "09:00"),
    ["2027-04-30 09:00", answers("decline"), [["failed", 1000]], UNPAID, "2027-04-30 09:00"],
    ["2027-05-01 09:00", answers("expire"), [["failed", 1000]], UNPAID, "2027-04-30 09:00"],
    approves("2027-05-03 09:00", 1000, "2027-05-31 09:00"),
    ...reminded("2027-05", [24, 28, 30], "09:00"),
    approves("2027-05-31 09:00", 1000, "2027-06-30 09:00"),
    ...reminded("2027-06", [23, 27, 29], "09:00"),
    approves("2027-06-30 09:00", 1000, "2027-07-31 09:00"),
    // A new period. 20 of Core's 31 days go to credit: 645, which lowers August's prompt.
    [
      "2027-07-10 15:00",
      buys({ metadata: terms("growth", 20) }),
      [["paid", 3000]],
      RECEIPT,
      "2027-08-10 15:00",
    ],
    ...onTheTenth("2027-08", 2355, "2027-09"),
    ...onTheTenth("2027-09", 3000, "2027-10"),
    // Two months topped up ahead: no reminder and no prompt.
    [
      "2027-10-01 11:00",
      buys({ amount: 6000, metadata: topUp }),
      [["paid", 6000]],
      RECEIPT,
      "2027-10-10 15:00",
    ],
    ["2027-10-10 15:00", null, [["paid", 0]], RECEIPT, "2027-11-10 15:00"],
    ["2027-11-10 15:00", null, [["paid", 0]], RECEIPT, "2027-12-10 15:00"],
    ...onTheTenth("2027-12", 3000, "2028-01"),
    ...onTheTenth("2028-01", 3000, "2028-02"),
    ...onTheTenth("2028-02", 3000, "2028-03"),
    ...onTheTenth("2028-03", 3000, "2028-04"),
    ["2028-03-31 09:00", null, [], [], "2028-04-10 15:00"],
  ]);
});
