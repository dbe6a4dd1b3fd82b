import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { closeAudited } from "@/test/support/close-audited";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import {
  bill,
  billPayer,
  type BillPayer,
  BY_CARD,
  BY_MPESA,
  RENEWAL,
} from "@/test/support/bill-payer";
import { eat, terms } from "@/test/support/payer";

let bed: TestBed;
let payer: BillPayer;
beforeAll(async () => {
  bed = await createTestBed();
});
beforeEach(async () => {
  payer = await billPayer(bed);
});
afterAll(() => closeAudited(bed));
const CORE_10 = bill("purchase", "core", 10);
const TO_15 = bill("change", "core", 15);
const total = (lines) => lines.reduce((sum, { amount }) => sum + Math.round(amount * 100), 0) / 100;

describe("a change from 10 to 15 seats on 16 April, with 100 of credit", () => {
  beforeEach(async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD });
    await payer.topUp(100);
    bed.setNow(eat("2027-04-16 09:00"));
  });

  it("is one prompt for 150, and applies with nobody watching", async () => {
    const quote = await payer.quote(TO_15);
    expect(quote).toMatchObject({
      amountDue: 150,
      creditApplied: 100,
      discount: 0,
      summary: "5 more seats for 15 days",
    });
    expect(total(quote.lines)).toBe(150);
    const before = (await payer.notices()).length;
    const reference = await payer.start({ ...TO_15, ...BY_MPESA, expectedAmount: 150 });
    expect(await payer.asked(reference)).toBe(150);
    expect(await payer.subscription()).toMatchObject({ seats: 10 });

    await payer.complete(reference);
    expect(await payer.subscription()).toMatchObject({ seats: 15, creditBalance: 0 });
    expect((await payer.read(`payments/${reference}`)).invoices).toHaveLength(1);
    expect((await payer.notices()).slice(before)).toMatchObject([{ kind: "receipt" }]);
  });

  it("leaves renewals on the card, unless the payer says otherwise", async () => {
    await payer.pay({ ...TO_15, ...BY_MPESA });
    expect((await payer.subscription()).nextCharge.methodLabel).toBe("Visa ending 4081");
    await payer.pay({ ...bill("change", "core", 20), ...BY_MPESA, makeDefault: true });
    expect((await payer.subscription()).nextCharge.methodLabel).toBe("M-Pesa 0712 345 678");
  });

  it("ends with the seats that the payer now has", async () => {
    const [{ id }] = await payer.read("methods");
    const reply = await payer.send("POST", "checkout", {
      ...TO_15,
      method: "saved_method",
      paymentMethodId: id,
    });
    expect(reply.message).toBe("You now have 15 seats on Core.");
    expect(await payer.asked(reply.reference)).toBe(150);
  });

  it("is the same sum after a wrong number, and money from both prompts counts", async () => {
    const wrong = await payer.start({ ...TO_15, ...BY_MPESA, phone: "0722000111" });
    expect((await payer.quote(TO_15)).amountDue).toBe(150);
    const right = await payer.start({ ...TO_15, ...BY_MPESA, replaces: wrong });
    expect(await payer.asked(right)).toBe(150);
    await payer.complete(right);
    await payer.complete(wrong);
    expect(await payer.subscription()).toMatchObject({ seats: 15, creditBalance: 150 });
    expect(await payer.notices("payment_credited")).toMatchObject([
      { reason: "This bill had already been paid." },
    ]);
  });

  it("is not sent again once the first prompt was approved", async () => {
    const first = await payer.start({ ...TO_15, ...BY_MPESA });
    await bed.sandbox.approvePrompt({ reference: first });
    const again = await payer.send("POST", "checkout", { ...TO_15, ...BY_MPESA, replaces: first });
    expect(again).toMatchObject({ status: 409, code: "payment_pending", reference: first });
    expect(await bed.sandbox.listTransactions({ email: payer.email, kind: "prompt" })).toHaveLength(
      1,
    );
  });

  it("is applied by a checkout while another try's prompt holds the credit", async () => {
    const checkout = await payer.start({ ...TO_15, ...BY_CARD });
    expect((await payer.subscription()).creditBalance).toBe(100);
    await payer.start({ ...TO_15, ...BY_MPESA });
    expect((await payer.subscription()).creditBalance).toBe(0);
    await payer.complete(checkout);
    expect(await payer.subscription()).toMatchObject({ seats: 15, creditBalance: 0 });
  });

  it("becomes credit when the money comes over a day later", async () => {
    const reference = await payer.start({ ...TO_15, ...BY_CARD });
    bed.setNow(eat("2027-04-17 09:01"));
    await payer.complete(reference);
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 250 });
    expect(await payer.notices("payment_credited")).toHaveLength(1);
  });

  it("becomes credit when the money comes within a day, but after the period has ended", async () => {
    bed.setNow(eat("2027-04-30 20:00"));
    const reference = await payer.start({ ...TO_15, seats: 102, ...BY_CARD });
    bed.setNow(eat("2027-05-01 09:01"));
    await payer.complete(reference);
    // One day of 30: 272 on 102 seats at 80, less 33 on 10. Credit had 100, and the card paid 139.
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 239 });
    expect(await payer.notices("payment_credited")).toHaveLength(1);
  });

  it.each([
    [{}, 400, "invalid_request"],
    [{ method: "credit" }, 400, "insufficient_credit"],
    [{ ...BY_MPESA, expectedAmount: 149 }, 409, "amount_changed"],
    [{ ...BY_MPESA, billId: "an-older-bill" }, 409, "subscription_changed"],
    [{ ...BY_MPESA, replaces: "NI-unknown" }, 400, "invalid_request"],
    [{ ...BY_CARD, returnUrl: "https://elsewhere.example/" }, 400, "invalid_request"],
    [{ ...BY_CARD, seats: undefined }, 400, "invalid_request"],
  ])("is refused with %j, and nothing is started", async (body, status, code) => {
    expect(await payer.send("POST", "checkout", { ...TO_15, ...body })).toMatchObject({
      status,
      code,
    });
    expect(await payer.read("payments")).toHaveLength(2);
  });
});

describe("a renewal of 1,000 with 400 of credit", () => {
  beforeEach(async () => {
    await payer.pay({ ...CORE_10, ...BY_MPESA });
    await payer.topUp(400);
  });

  it("shows one figure while its prompt is open, and is not past due until that fails", async () => {
    await payer.liveUntil("2027-05-01 09:00");
    const { status, nextCharge, openPayments } = await payer.subscription();
    expect([status, nextCharge.amountDue, (await payer.quote(RENEWAL)).amountDue]).toEqual([
      "active",
      600,
      600,
    ]);
    expect(await payer.asked(openPayments[0])).toBe(600);
    await bed.sandbox.declinePrompt({ reference: openPayments[0] });
    await reconcile(bed.ctx, openPayments[0]);
    expect(await payer.subscription()).toMatchObject({
      status: "past_due",
      nextCharge: { amountDue: 600 },
    });
  });

  it("keeps its credit from a checkout that nobody paid", async () => {
    await payer.start({ ...bill("change", "scale", 50), ...BY_CARD });
    await payer.liveUntil("2027-05-01 09:00");
    expect(await payer.asked((await payer.subscription()).openPayments[0])).toBe(600);
  });

  it("sends no demand when a try by hand fails", async () => {
    const reference = await payer.start({ ...RENEWAL, ...BY_MPESA });
    await bed.sandbox.declinePrompt({ reference });
    await reconcile(bed.ctx, reference);
    expect(await payer.subscription()).toMatchObject({ status: "active", creditBalance: 400 });
    expect(await payer.notices("renewal_unpaid")).toEqual([]);
  });

  it("is paid once by two checkouts, and the second becomes credit", async () => {
    const tries = [
      await payer.start({ ...RENEWAL, ...BY_CARD }),
      await payer.start({ ...RENEWAL, ...BY_CARD }),
    ];
    for (const reference of tries) await payer.complete(reference);
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 600,
    });
  });

  it("still counts when a period that was paid ahead has begun meanwhile", async () => {
    await payer.pay({ ...RENEWAL, ...BY_CARD });
    bed.setNow(eat("2027-05-01 08:50"));
    const reference = await payer.start({ ...RENEWAL, ...BY_CARD });
    await payer.liveUntil("2027-05-01 09:10");
    await payer.complete(reference);
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-07-01 09:00"));
  });

  it("needs no method once credit covers it", async () => {
    await payer.topUp(700);
    await payer.start(RENEWAL);
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 100,
    });
  });

  it("is charged in full, with no credit, by the published route", async () => {
    const reference = await payer.start({ ...BY_CARD, metadata: terms("core", 10) }, "pay");
    expect(await payer.asked(reference)).toBe(1000);
  });
});

it("refuses another way to pay while a card may have paid the same bill", async () => {
  await payer.pay({ ...CORE_10, ...BY_CARD });
  await bed.sandbox.setCard({ email: payer.email, behavior: "pending" });
  await payer.liveUntil("2027-05-01 09:00");
  expect(await payer.send("POST", "checkout", { ...RENEWAL, ...BY_MPESA })).toMatchObject({
    status: 409,
    code: "payment_pending",
  });
});

it("says nothing of an M-Pesa renewal due at 02:15 until its first prompt has failed", async () => {
  bed.setNow(eat("2027-04-01 02:15"));
  await payer.pay({ ...CORE_10, ...BY_MPESA });
  await payer.liveUntil("2027-05-01 07:59");
  expect(await payer.subscription()).toMatchObject({
    status: "active",
    hasAccess: true,
    nextTryAt: eat("2027-05-01 08:00"),
  });
  await payer.liveUntil("2027-05-01 08:00");
  expect(await payer.notices("renewal_unpaid")).toEqual([]);
  const [reference] = (await payer.subscription()).openPayments;
  await bed.sandbox.declinePrompt({ reference });
  await reconcile(bed.ctx, reference);
  expect((await payer.subscription()).status).toBe("past_due");
  expect(await payer.notices("renewal_unpaid")).toHaveLength(1);
});

it("takes a change and a renewal through Maya, less credit", async () => {
  payer = await billPayer(bed, { currency: "PHP" });
  await payer.pay({ ...bill("purchase", "pro", 12), ...BY_CARD });
  bed.setNow(eat("2027-04-16 09:00"));
  // Half of 149.85, less half of 119.88.
  expect(await payer.asked(await payer.pay({ ...bill("change", "pro", 15), ...BY_CARD }))).toBe(
    14.99,
  );
  // 74.93 unused, less 24.98 for five seats.
  await payer.start(bill("change", "pro", 5));
  expect(await payer.subscription()).toMatchObject({ seats: 5, creditBalance: 49.95 });
  await payer.start({ ...bill("change", "pro", 15), when: "period_end" });
  expect((await payer.subscription()).nextCharge.amountDue).toBe(99.9);
  expect(await payer.asked(await payer.pay({ ...RENEWAL, ...BY_CARD }))).toBe(99.9);
  expect(await payer.send("POST", "checkout", { ...RENEWAL, ...BY_MPESA })).toMatchObject({
    code: "wrong_gateway",
  });
});

it("takes an amount as it is written in Kenya", async () => {
  expect(await payer.asked(await payer.start({ ...BY_CARD, amount: "Ksh1,500/=" }, "pay"))).toBe(
    1500,
  );
});

it("sells the live terms at the price that they renew at", async () => {
  await payer.pay({ ...CORE_10, ...BY_CARD });
  const { id: subscriptionId } = await payer.subscription();
  await bed.ctx.db.period.updateMany({ where: { subscriptionId }, data: { price: 900_00 } });
  expect((await payer.quote(CORE_10)).amountDue).toBe(900);
  expect(
    await payer.asked(await payer.start({ ...BY_CARD, metadata: terms("core", 10) }, "pay")),
  ).toBe(900);
});

describe("paying on 8 April in a trial that runs to 15 April", () => {
  beforeEach(async () => {
    await grantTrial(bed.ctx, payer.caller, { plan: "core", seats: 10, cycle: "monthly" }, 14);
    bed.setNow(eat("2027-04-08 09:00"));
  });

  it.each([
    [RENEWAL, 1000, 10],
    [CORE_10, 1000, 10],
    [bill("purchase", "growth", 20), 3000, 20],
  ])("as %j keeps the rest of it", async (request, price, seats) => {
    expect(await payer.quote(request)).toMatchObject({
      amountDue: price,
      creditIssued: 0,
      periodStart: eat("2027-04-15 09:00"),
    });
    await payer.pay({ ...request, ...BY_CARD });
    const expected = {
      status: "active",
      seats,
      paidThrough: eat("2027-05-15 09:00"),
      creditBalance: 0,
    };
    expect(await payer.subscription()).toMatchObject({ ...expected, unusedValue: price });
    await payer.liveUntil("2027-04-20 09:00");
    expect(await payer.subscription()).toMatchObject({
      ...expected,
      currentPeriodStart: eat("2027-04-15 09:00"),
    });
  });

  it.each([
    [bill("change", "core", 15), 500, 0, "2027-05-15"],
    [bill("change", "core", 4), 0, 600, "2027-05-15"],
    [bill("change", "core", 10, "yearly"), 9000, 0, "2028-04-15"],
    [bill("purchase", "core", 4), 400, 1000, "2027-05-15"],
  ])(
    "then %j reprices the paid period in full, and no trial day",
    async (request, due, credit, end) => {
      await payer.pay({ ...CORE_10, ...BY_CARD });
      expect((await payer.quote(request)).amountDue).toBe(due);
      const reference = await payer.start({ ...request, ...BY_CARD });
      if (reference) await payer.complete(reference);
      expect(await payer.subscription()).toMatchObject({
        seats: request.seats,
        creditBalance: credit,
        paidThrough: eat(`${end} 09:00`),
      });
    },
  );
});

describe("a renewal that may surprise the payer is announced", () => {
  it("14 days ahead when it is yearly, and once", async () => {
    await payer.pay({ ...bill("purchase", "core", 10, "yearly"), ...BY_CARD });
    await payer.liveUntil("2028-03-18 08:59");
    expect(await payer.notices("renewal_ahead")).toEqual([]);
    await payer.liveUntil("2028-03-18 09:00");
    expect(await payer.notices("renewal_ahead")).toMatchObject([
      { cause: "yearly", renewal: { price: 10_000_00 } },
    ]);
    await payer.liveUntil("2028-04-01 08:59");
    expect(await payer.notices("renewal_ahead")).toHaveLength(1);
  });

  it("as soon as its price rises", async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD });
    await payer.start({ ...bill("change", "core", 5), when: "period_end" });
    expect(await payer.notices("renewal_ahead")).toEqual([]);
    await payer.send("DELETE", "scheduled-change");
    await payer.start({ ...bill("change", "core", 20), when: "period_end" });
    expect((await payer.notices("renewal_ahead")).map(({ renewal }) => renewal.price)).toEqual([
      1000_00, 2000_00,
    ]);
  });
});
