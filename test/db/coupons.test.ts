import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { closeAudited } from "@/test/support/close-audited";
import { startPayment } from "@/test/support/start-payment";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { eat, terms } from "@/test/support/payer";
import { createCoupon, listCoupons, withdrawCoupon } from "@/lib/billing/catalog/coupons";
import { refundPayment } from "@/lib/billing/refunds/request";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { couponRequest } from "@/lib/contract/catalog";
import { bill, billPayer, type BillPayer, BY_CARD, RENEWAL } from "@/test/support/bill-payer";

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
let made = 0;
const coupon = async (rule: object) =>
  (await createCoupon(bed.ctx, couponRequest.parse({ code: `offer-${++made}`, ...rule }))).code;
const charges = async () =>
  (await bed.sandbox.listTransactions({ email: payer.email }))
    .filter(({ paid }) => paid)
    .map(({ amountMinor }) => amountMinor / 100);
const refusal = async (query: object) =>
  payer.send("GET", `quote?${new URLSearchParams(query as never)}`);
const redemptions = async (code: string) =>
  (await listCoupons(bed.ctx)).find((each) => each.code === code).redemptions;

describe("25% off for 3 periods, on Core 10 from 1 April", () => {
  let code: string;
  let first: string;
  beforeEach(async () => {
    code = await coupon({ percentOff: 25, periods: 3 });
    first = await payer.pay({
      ...CORE_10,
      ...BY_CARD,
      coupon: ` ${code.toLowerCase().replace("-", " - ")}`,
    });
    bed.setNow(eat("2027-04-16 09:00"));
  });

  it("carries through a change, and ends after June", async () => {
    const growth = bill("change", "growth", 20);
    const quote = await payer.quote(growth);
    expect(quote).toMatchObject({
      amountDue: 750,
      discount: 375,
      nextAmount: 2250,
      endsCoupon: null,
    });
    expect(quote.lines.map(({ amount }) => amount)).toEqual([1125, -375]);
    await payer.pay({ ...growth, ...BY_CARD });
    await payer.liveUntil("2027-07-01 09:00");
    expect(await charges()).toEqual([750, 750, 2250, 2250, 3000]);
    expect(await payer.notices("renewal_ahead")).toMatchObject([
      { cause: "price", renewal: { price: 3000_00 } },
    ]);
    expect(await redemptions(code)).toBe(1);
  });

  it("is a line of the invoice", async () => {
    const [{ id }] = (await payer.read(`payments/${first}`)).invoices;
    expect((await payer.read(`invoices/${id}`)).lines).toMatchObject([
      { amount: 1000 },
      { amount: -250, description: `Coupon ${code}: 25% off for 3 months` },
    ]);
  });

  it("counts periods paid ahead, by any route, and reprices each by its own discount", async () => {
    await payer.pay({ ...RENEWAL, ...BY_CARD });
    await payer.complete(await payer.start({ ...BY_CARD, metadata: terms("core", 10) }, "pay"));
    await payer.pay({ ...RENEWAL, ...BY_CARD });
    expect(await charges()).toEqual([750, 750, 750, 1000]);
    // Ten more seats: half of April, May and June at 750, and July at 1,000.
    expect((await payer.quote(bill("change", "core", 20))).amountDue).toBe(375 + 750 + 750 + 1000);
  });

  it("ends when the cycle changes, and the quote says so", async () => {
    const yearly = bill("change", "core", 10, "yearly");
    expect(await payer.quote(yearly)).toMatchObject({
      amountDue: 10_000 - 375,
      discount: 0,
      endsCoupon: code,
    });
    const change = await payer.pay({ ...yearly, ...BY_CARD });
    expect((await payer.subscription()).coupon).toBeNull();
    await refundPayment(bed.ctx, { reference: change });
    expect((await payer.subscription()).nextCharge.amount).toBe(750);
  });

  it("discounts a change that is scheduled", async () => {
    await payer.start({ ...bill("change", "core", 20), when: "period_end" });
    await payer.liveUntil("2027-07-01 09:00");
    expect(await charges()).toEqual([750, 1500, 1500, 2000]);
  });

  it("is the only one that the organization holds, and is used once", async () => {
    const other = await coupon({ percentOff: 50 });
    for (const typed of [other, code]) {
      expect(await refusal({ ...RENEWAL, coupon: typed })).toMatchObject({
        status: 400,
        code: "invalid_coupon",
      });
    }
    await payer.liveUntil("2027-06-02 09:00");
    expect((await payer.quote({ ...RENEWAL, coupon: other })).amountDue).toBe(500);
    expect((await refusal({ ...RENEWAL, coupon: code })).status).toBe(400);
  });
});

it.each([
  [{ percentOff: 12.5 }, 1, 87],
  [{ percentOff: 33.33 }, 10, 667],
  [{ amountOff: 150, currency: "KES" }, 10, 850],
  [{ amountOff: 150, currency: "KES" }, 1, 0],
])("%j on %i seats leaves %i", async (rule, seats, due) => {
  expect(
    (await payer.quote({ ...bill("purchase", "core", seats), coupon: await coupon(rule) }))
      .amountDue,
  ).toBe(due);
});

it("calls no gateway while nothing is due", async () => {
  await payer.start({ ...CORE_10, coupon: await coupon({ percentOff: 100, periods: 2 }) });
  await payer.liveUntil("2027-05-20 09:00");
  expect(await payer.subscription()).toMatchObject({
    status: "active",
    paidThrough: eat("2027-06-01 09:00"),
    nextCharge: { amountDue: 1000 },
  });
  expect(await bed.sandbox.listTransactions({ email: payer.email })).toEqual([]);
});

describe("a period bought at /pay, of which a coupon leaves KES 1", () => {
  const request = {
    payWith: { method: "card" },
    payFor: { purpose: "purchase", terms: { plan: "core", seats: 10, cycle: "monthly" } },
  } as const;
  beforeEach(async () => {
    await payer.start({ ...CORE_10, coupon: await coupon({ amountOff: 999, currency: "KES" }) });
  });

  it("is bought once by two requests that were sent together", async () => {
    const caller = { ...payer.caller, receivedAt: bed.ctx.now() };
    bed.advance(20);
    const { payment } = await startPayment(bed.ctx, caller, request);
    expect(payment).toMatchObject({ status: "paid", amount: 0n, order: { carried: 1_00 } });
    await expect(startPayment(bed.ctx, caller, request)).rejects.toMatchObject({
      code: "payment_pending",
      extras: { reference: payment.reference },
    });
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
  });

  it("keeps the caller's metadata", async () => {
    const metadata = { ...terms("core", 10), orderId: "A-17" };
    const reference = await payer.start({ ...BY_CARD, metadata }, "pay");
    expect((await payer.read(`payments/${reference}`)).metadata).toMatchObject({ orderId: "A-17" });
  });

  it("is refused with a stranger's returnUrl", async () => {
    const returnUrl = "https://stranger.example/";
    const reply = await payer.send("POST", "pay", {
      ...BY_CARD,
      metadata: terms("core", 10),
      returnUrl,
    });
    expect(reply).toMatchObject({ status: 400, error: expect.stringContaining("ALLOWED_ORIGINS") });
  });
});

it("does not spend a period on a trial", async () => {
  await grantTrial(bed.ctx, payer.caller, { plan: "core", seats: 5, cycle: "monthly" }, 14);
  await payer.start({
    ...bill("change", "core", 10),
    coupon: await coupon({ percentOff: 25, periods: 1 }),
  });
  await payer.pay({ ...RENEWAL, ...BY_CARD });
  await payer.liveUntil("2027-05-15 09:00");
  expect(await charges()).toEqual([750, 1000]);
});

it("honours a bill that was quoted before another took the last redemption", async () => {
  const code = await coupon({ percentOff: 25, maxRedemptions: 1 });
  const slow = await payer.start({ ...CORE_10, ...BY_CARD, coupon: code });
  expect(await redemptions(code)).toBe(0);
  await (await billPayer(bed)).pay({ ...CORE_10, ...BY_CARD, coupon: code });
  expect((await refusal({ ...CORE_10, coupon: code })).error).toContain("used up");
  await payer.complete(slow);
  expect(await payer.subscription()).toMatchObject({ amount: 750, creditBalance: 0 });
});

it("turns money for a further discounted bill into credit", async () => {
  const request = { ...CORE_10, ...BY_CARD, coupon: await coupon({ percentOff: 25, periods: 2 }) };
  const tries = [
    await payer.start(request),
    await payer.start(request),
    await payer.start(request),
  ];
  for (const reference of tries) await payer.complete(reference);
  expect(await payer.subscription()).toMatchObject({
    paidThrough: eat("2027-06-01 09:00"),
    creditBalance: 750,
  });
});

it.each([
  [{ plans: ["growth"] }, "not for this plan"],
  [{ billingCycle: "yearly" }, "yearly billing only"],
  [{ currency: "PHP" }, "bills in PHP"],
  [{ expiresAt: "2027-03-31T23:59:59+03:00" }, "expired"],
])("refuses a coupon with %j", async (rule, words) => {
  const reply = await refusal({ ...CORE_10, coupon: await coupon({ percentOff: 10, ...rule }) });
  expect(reply.details.coupon).toContain(words);
});

it("stays with its holders once it is withdrawn", async () => {
  const code = await coupon({ percentOff: 10 });
  await payer.pay({ ...CORE_10, ...BY_CARD, coupon: code });
  await withdrawCoupon(bed.ctx, code);
  expect((await payer.quote(RENEWAL)).amountDue).toBe(900);
  payer = await billPayer(bed);
  expect((await refusal({ ...CORE_10, coupon: code })).code).toBe("invalid_coupon");
});

it("stops a guesser after 20 wrong codes", async () => {
  const ctx = { ...bed.ctx, settings: { ...bed.ctx.settings, rateLimitPerMinute: 600 } };
  payer = await billPayer({ ...bed, ctx });
  const statuses = [];
  for (let guess = 0; guess < 21; guess++)
    statuses.push((await refusal({ ...CORE_10, coupon: `GUESS${guess}` })).status);
  expect(statuses).toEqual([...Array(20).fill(400), 429]);
});
