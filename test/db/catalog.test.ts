import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { closeAudited } from "@/test/support/close-audited";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { eat, terms } from "@/test/support/payer";
import { movePrice, moveToTodaysPrice } from "@/lib/billing/catalog/move-price";
import { readCatalog, sellerCatalog } from "@/lib/billing/catalog/read";
import { saveCatalog } from "@/lib/billing/catalog/save";
import { catalogRequest } from "@/lib/contract/catalog";
import { validate } from "@/lib/contract/validate";
import { bill, billPayer, type BillPayer, BY_CARD, RENEWAL } from "@/test/support/bill-payer";

let bed: TestBed;
let payer: BillPayer;
beforeAll(async () => {
  bed = await createTestBed();
});
beforeEach(async () => {
  await bed.ctx.db.catalog.deleteMany();
  payer = await billPayer(bed);
  await payer.pay({ ...bill("purchase", "core", 10), ...BY_CARD });
});
afterAll(() => closeAudited(bed));

async function edit(change: (catalog) => unknown) {
  const catalog = sellerCatalog(await readCatalog(bed.ctx.db, "KES"));
  change(catalog);
  return saveCatalog(bed.ctx, "KES", validate(catalogRequest, catalog));
}
const raiseTo = (rate: number) => edit(({ tiers }) => (tiers[0].rate = rate));
const renewals = async () =>
  (await payer.read("payments"))
    .filter(({ purpose }) => purpose === "renewal")
    .map(({ amount }) => amount)
    .reverse();

describe("after the rate rises from 100 to 120", () => {
  beforeEach(() => raiseTo(120).then(() => {}));

  it("a subscriber renews at 1,000, by any route, and a newcomer pays 1,200", async () => {
    expect((await payer.quote(RENEWAL)).amountDue).toBe(1000);
    expect(
      await payer.asked(await payer.start({ ...BY_CARD, metadata: terms("core", 10) }, "pay")),
    ).toBe(1000);
    expect((await (await billPayer(bed)).quote(bill("purchase", "core", 10))).amountDue).toBe(1200);
  });

  it("fewer seats keep the old rate, and more seats take the new", async () => {
    expect((await payer.quote(bill("change", "core", 9))).nextAmount).toBe(900);
    expect((await payer.quote(bill("change", "core", 11))).nextAmount).toBe(1320);
  });

  it("an open payment keeps the price that it was quoted", async () => {
    const reference = await payer.start({ ...bill("change", "core", 20), ...BY_CARD });
    await raiseTo(200);
    await payer.complete(reference);
    expect(await payer.subscription()).toMatchObject({ seats: 20, amount: 2400, creditBalance: 0 });
  });

  it("a subscriber who is moved on 16 April is told at once, and pays it from 1 June", async () => {
    bed.setNow(eat("2027-04-16 09:00"));
    expect(await moveToTodaysPrice(bed.ctx, "KES", { dryRun: true })).toBeGreaterThan(0);
    await movePrice(bed.ctx, payer.organizationId);
    await movePrice(bed.ctx, payer.organizationId);
    expect(await payer.notices("price_moved")).toMatchObject([
      { newPrice: 1200_00, firstAt: eat("2027-06-01 09:00") },
    ]);
    await payer.liveUntil("2027-07-01 09:00");
    expect(await renewals()).toEqual([1000, 1200, 1200]);
  });

  it("a move holds for fewer seats, and is called off if the price goes back", async () => {
    bed.setNow(eat("2027-04-16 09:00"));
    await movePrice(bed.ctx, payer.organizationId);
    await payer.start(bill("change", "core", 5));
    await payer.liveUntil("2027-05-02 09:00");
    expect((await payer.subscription()).nextCharge.amount).toBe(600);
    await raiseTo(100);
    await movePrice(bed.ctx, payer.organizationId);
    expect((await payer.subscription()).nextCharge.amount).toBe(500);
  });
});

it("sells a new plan under its own name", async () => {
  await edit(({ plans }) =>
    plans.push({ plan: "max", name: "Mail MAX", markup: 400, features: ["100 GB"] }),
  );
  expect((await payer.read("plans")).plans.at(-1)).toMatchObject({
    id: "max",
    features: ["100 GB"],
  });
  const reference = await payer.pay({ ...bill("change", "MAX", 10), ...BY_CARD });
  expect(await payer.subscription()).toMatchObject({
    plan: "max",
    planName: "Mail MAX",
    amount: 5000,
  });
  expect((await payer.read(`payments/${reference}`)).description).toBe(
    "Change to Mail MAX, 10 seats, monthly",
  );
  await payer.start(bill("change", "core", 10));
  expect((await payer.subscription()).planName).toBe("Core");
});

it("keeps a withdrawn plan for its subscribers alone", async () => {
  await edit(({ plans }) => (plans[0].forSale = false));
  expect((await payer.quote(bill("change", "core", 12))).amountDue).toBe(200);
  await payer.liveUntil("2027-05-01 09:00");
  expect(await renewals()).toEqual([1000]);
  payer = await billPayer(bed);
  expect((await payer.read("plans")).plans.map(({ id }) => id)).toEqual(["growth", "scale"]);
  expect(
    (await payer.send("POST", "checkout", { ...bill("purchase", "core", 1), ...BY_CARD })).details,
  ).toHaveProperty("plan");
});

it.each<[string, (catalog) => unknown]>([
  ["tiers.0.fromSeats", ({ tiers }) => (tiers[0].fromSeats = 2)],
  ["tiers.2.fromSeats", ({ tiers }) => (tiers[2].fromSeats = 51)],
  ["tiers.1.rate", ({ tiers }) => (tiers[1].rate = 79.5)],
  ["tiers.0.rate", ({ tiers }) => (tiers[0].rate = 0)],
  ["tiers.0.rate", ({ tiers }) => (tiers[0].rate = -100)],
  ["plans.1.plan", ({ plans }) => (plans[1].plan = "Core")],
  ["plans.1.plan", ({ plans }) => (plans[1].plan = "free")],
  ["plans.1.name", ({ plans }) => (plans[1].name = "core")],
  ["plans", ({ plans }) => plans.forEach((plan) => (plan.forSale = false))],
  ["plans", ({ plans }) => plans.shift()],
  ["monthsBilledYearly", (catalog) => (catalog.monthsBilledYearly = 13)],
])("refuses a catalog that makes no sense, naming %s (case %#)", async (field, change) => {
  await expect(edit(change)).rejects.toMatchObject({
    extras: { details: { [field]: expect.any(String) } },
  });
  expect(await bed.ctx.db.catalog.count()).toBe(0);
});
