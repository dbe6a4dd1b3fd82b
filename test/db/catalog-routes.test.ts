import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { movePrice } from "@/lib/billing/catalog/move-price";
import { runJob } from "@/lib/jobs/tasks";
import { audit } from "@/lib/reports/audit/audit";
import { bill, billPayer, type BillPayer, BY_CARD, RENEWAL } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator } from "@/test/support/operator";
import { eat } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let payer: BillPayer;
let standard: any;
const call = (request: string, body?: unknown) => callOperator(bed, request, body);
beforeAll(async () => {
  bed = await createTestBed();
  standard = (await call("GET /catalog/KES")).data;
});
beforeEach(async () => {
  await call("PUT /catalog/KES", standard);
  payer = await billPayer(bed);
});
afterAll(() => closeAudited(bed));

const instant = (time: string) => new Date(eat(time)).toISOString();
const withPlan = (fields: object) => ({
  plans: standard.plans.with(1, { ...standard.plans[1], ...fields }),
});
const withTier = (fields: object) => ({
  tiers: standard.tiers.with(1, { ...standard.tiers[1], ...fields }),
});

describe("the catalog", () => {
  it.each(["KES", "php"])("takes back what it gives for %s", async (currency) => {
    const { data, version } = await call(`GET /catalog/${currency}`);
    expect(await call(`PUT /catalog/${currency}`, data)).toEqual({
      status: 200,
      success: true,
      data,
      version,
    });
  });

  it("takes one of two saves from the same version, and that one again", async () => {
    const { version } = await call("GET /catalog/KES");
    const save = (markup: number) =>
      call("PUT /catalog/KES", { ...standard, ...withPlan({ markup }), version });
    const replies = await Promise.all([save(60), save(70)]);
    const won = replies.find(({ status }) => status === 200);
    expect(replies.map(({ code }) => code).sort()).toEqual(["catalog_changed", undefined]);
    expect(won.version).not.toBe(version);
    expect(await call("GET /catalog/KES")).toEqual(won);
    expect(await save(won.data.plans[1].markup)).toEqual(won);
    const next = await call("PUT /catalog/KES", { ...standard, version: won.version });
    expect(next).toMatchObject({ status: 200, data: standard });
  });

  it("reads numbers and words as people type them", async () => {
    const typed = { plan: " Growth ", name: " Growth Plus ", markup: "1,050", features: [" SSO "] };
    const { data } = await call("PUT /catalog/KES", { ...standard, ...withPlan(typed) });
    expect(data.plans[1]).toEqual({
      plan: "growth",
      name: "Growth Plus",
      markup: 1050,
      description: "",
      features: ["SSO"],
      forSale: true,
    });
  });

  it.each([
    ["tiers.1.rate", "whole shillings", () => withTier({ rate: 79.5 })],
    ["tiers.1.rate", "Send a number", () => withTier({ rate: "79,50" })],
    ["tiers.1.fromSeats", "Start above", () => withTier({ fromSeats: 1 })],
    ["plans.1.plan", "starting with a letter", () => withPlan({ plan: "team plus" })],
    ["plans.1.name", "Two plans", () => withPlan({ name: "core" })],
    ["plans.1.features.0", "120", () => withPlan({ features: ["x".repeat(121)] })],
    ["tiers", "1 to 8", () => ({ tiers: [] })],
  ])("names %s (%s), and keeps what it had", async (field, words, edit) => {
    const reply = await call("PUT /catalog/KES", { ...standard, ...edit() });
    expect(reply).toMatchObject({
      status: 400,
      details: { [field]: expect.stringContaining(words) },
    });
    expect((await call("GET /catalog/KES")).data).toEqual(standard);
  });

  it("is not found for another currency", async () => {
    expect((await call("GET /catalog/USD")).status).toBe(404);
  });

  it("counts, moves and shows a subscriber who is on an earlier price", async () => {
    const move = async (body: object) => (await call("POST /catalog/KES/price-moves", body)).data;
    await payer.pay({ ...bill("purchase", "growth", 10), ...BY_CARD });
    expect(await payer.subscription()).toMatchObject({ keptPrice: null, priceChange: null });
    bed.setNow(eat("2027-04-16 09:00"));
    await call("PUT /catalog/KES", { ...standard, ...withPlan({ markup: 70 }) });
    expect((await payer.subscription()).keptPrice).toMatchObject({ seats: 10, amount: 1500 });

    const queued = async () =>
      (
        await bed.ctx.pool.query(
          "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'move_price'",
        )
      ).rowCount;
    expect(await move({ dryRun: true })).toEqual({ subscribers: 1, dryRun: true });
    expect(await move({ plan: "core" })).toEqual({ subscribers: 0, dryRun: false });
    expect((await call("POST /catalog/KES/price-moves", { plan: "gold" })).status).toBe(400);
    expect(await queued()).toBe(0);
    expect(await move({})).toEqual({ subscribers: 1, dryRun: false });
    expect(await queued()).toBe(1);

    await movePrice(bed.ctx, payer.organizationId);
    expect((await move({ dryRun: true })).subscribers).toBe(0);
    expect((await payer.subscription()).priceChange).toEqual({
      oldAmount: 1500,
      newAmount: 1700,
      billingCycle: "monthly",
      effectiveAt: instant("2027-06-01 09:00"),
    });
    await payer.liveUntil("2027-06-02 09:00");
    expect(await payer.subscription()).toMatchObject({
      amount: 1700,
      keptPrice: null,
      priceChange: null,
    });
  });
});

it("does not move another tier whose price today is the rate that was left behind", async () => {
  await call("PUT /catalog/KES", { ...standard, ...withTier({ rate: 100 }) });
  await payer.pay({ ...bill("purchase", "core", 60), ...BY_CARD });
  await call("PUT /catalog/KES", standard);
  await movePrice(bed.ctx, payer.organizationId);
  expect(await payer.quote(bill("change", "core", 55))).toMatchObject({ nextAmount: 55 * 80 });
  expect(await payer.quote(bill("change", "core", 50))).toMatchObject({ nextAmount: 50 * 100 });
});

describe("a coupon", () => {
  const CORE_10 = { ...bill("purchase", "core", 10), ...BY_CARD };

  it("takes an expiry as a database prints it", async () => {
    const coupon = { code: "SOON", percentOff: 5, expiresAt: "2027-06-30 23:59:59+0300" };
    expect((await call("POST /coupons", coupon)).data.expiresAt).toBe("2027-06-30T20:59:59.000Z");
  });

  it("that frees only the first of two paid periods leaves a sale, and a clean audit", async () => {
    await call("POST /coupons", { code: "FIRST", percentOff: 100, periods: 1 });
    await payer.pay(CORE_10);
    await payer.pay({ ...RENEWAL, ...BY_CARD });
    await payer.topUp(1000);
    // May at 3,000, less two unused months at 1,000.
    const reference = await payer.start({ ...bill("change", "core", 30), coupon: "FIRST" });
    expect(await payer.read(`payments/${reference}`)).toMatchObject({
      creditApplied: 1000,
    });
    expect((await audit(bed.ctx)).checks.flatMap(({ breaches }) => breaches)).toEqual([]);
  });

  it("is made once, counted and withdrawn", async () => {
    const made = await call("POST /coupons", {
      code: " new year ",
      amountOff: "200",
      currency: "kes",
    });
    expect(made).toMatchObject({ status: 201, data: { code: "NEWYEAR", billingCycle: "monthly" } });
    expect((await call("POST /coupons", { code: "NewYear", percentOff: 5 })).code).toBe(
      "coupon_exists",
    );
    await payer.pay({ ...CORE_10, coupon: "newyear" });
    expect((await payer.subscription()).heldCoupon).toMatchObject({
      code: "NEWYEAR",
      endsAt: null,
    });

    await call("DELETE /coupons/newyear");
    expect((await call("GET /coupons")).data).toContainEqual({
      ...made.data,
      redemptions: 1,
      withdrawnAt: instant("2027-04-01 09:00"),
    });
    expect((await call("DELETE /coupons/NOSUCH")).status).toBe(404);
  });

  it("for three months is held until 1 July, or until a scheduled change ends it", async () => {
    const endsAt = async () => (await payer.subscription()).heldCoupon?.endsAt;
    await call("POST /coupons", { code: "THREE", percentOff: 25, periods: 3 });
    await payer.pay({ ...CORE_10, coupon: "THREE" });
    expect(await endsAt()).toBe(instant("2027-07-01 09:00"));
    await payer.start({ ...bill("change", "core", 10, "yearly"), when: "period_end" });
    expect(await endsAt()).toBe(instant("2027-05-01 09:00"));
    await payer.send("DELETE", "scheduled-change");
    await payer.pay({ ...RENEWAL, ...BY_CARD });
    expect(await endsAt()).toBe(instant("2027-07-01 09:00"));
    await payer.liveUntil("2027-07-02 09:00");
    expect(await payer.subscription()).toMatchObject({ amount: 1000, heldCoupon: null });
  });

  it("that leaves nothing to pay gives a receipt that says so, with no word of credit", async () => {
    await call("POST /coupons", { code: "GIFT", percentOff: 100, periods: 2 });
    await payer.pay({ ...CORE_10, coupon: "GIFT" });
    const [notice] = await payer.notices("receipt");
    const payload = { organizationId: payer.organizationId, notice };
    await runJob(bed.ctx, { task: "send_mail", payload });
    const [mail] = await bed.sandbox.listMails({ to: payer.email });
    expect(mail.subject).toContain("free with your coupon");
    expect(mail.text).toContain("Your coupon pays for the renewal on 1 May 2027");
    expect(mail.text).not.toMatch(/credit/i);
  });
});
