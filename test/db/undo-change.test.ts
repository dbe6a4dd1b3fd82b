import { afterAll, describe, expect, it } from "vitest";
import { closeAudited } from "@/test/support/close-audited";
import { eat, terms } from "@/test/support/payer";
import { aprilPayer } from "@/test/support/reversals";
import { createTestBed } from "@/test/support/test-bed";

const bed = await createTestBed();
afterAll(() => closeAudited(bed));

const CORE_10_APRIL = {
  plan: "core",
  seats: 10,
  billingCycle: "monthly",
  amount: 1000,
  currentPeriodStart: eat("2027-04-01 09:00"),
  paidThrough: eat("2027-05-01 09:00"),
};

describe("reversing all of a change", () => {
  it("restores the plan and dates after a mistaken upgrade, and charges nothing early", async () => {
    const org = await aprilPayer(bed);
    await org.refundToEnd(await org.change("scale", 500));
    expect(await org.at("2027-04-30 09:00")).toMatchObject({ ...CORE_10_APRIL, creditBalance: 0 });
    expect(await org.savedCardCharges()).toEqual([99_000]);
    for (const kind of ["refund_started", "refunded"]) {
      const mail = await org.mail(kind);
      expect(mail).toContain("The change that it paid for is undone.");
      expect(mail).toMatch(/Core, 10 seats, monthly.*Paid until.*1 May 2027/);
      expect(mail).toContain("KES 1,000, charged to Visa ending 4081 on 1 May 2027");
    }
    await org.at("2027-05-01 09:00");
    expect(await org.savedCardCharges()).toEqual([99_000, 1000]);
  });

  it("returns the credit that it spent, and forgives the days used", async () => {
    const org = await aprilPayer(bed);
    await org.topUp(300);
    await org.at("2027-04-16 09:00");
    // Half of 3,000 less half of 1,000, of which credit pays 300. Three of its 15 days are used.
    const change = await org.change("growth", 20);
    await org.at("2027-04-19 09:00");
    expect((await org.refundToEnd(change)).amount).toBe(700_00n);
    expect(await org.subscription()).toMatchObject({ ...CORE_10_APRIL, creditBalance: 300 });
    expect([await org.balance("goodwill"), await org.balance("owed")]).toEqual([200, 0]);
    expect(await org.balance("subscription_sales")).toBe(-1200);
  });

  it("books the days used as owed in a chargeback, and never charges that card again", async () => {
    const org = await aprilPayer(bed);
    await org.at("2027-04-16 09:00");
    const change = await org.change("growth", 20);
    await org.at("2027-04-19 09:00");
    await org.dispute(change, { status: "lost" });
    expect(await org.subscription()).toMatchObject({
      ...CORE_10_APRIL,
      nextCharge: { needsAction: "card_disputed" },
    });
    expect([await org.balance("goodwill"), await org.balance("owed")]).toEqual([0, 200]);
    expect(await org.mail("refunded")).toMatch(
      /disputed with the bank.*KES 200 of it was already used.*not charge it automatically/,
    );
    for (const day of ["01", "02", "04", "06"]) await org.at(`2027-05-${day} 09:00`);
    expect((await org.at("2027-05-08 09:00")).status).toBe("suspended");
    expect(await org.savedCardCharges()).toEqual([1000]);
  });

  it("does not hand back used credit for a small chargeback", async () => {
    const org = await aprilPayer(bed);
    await org.topUp(1900);
    const change = await org.change("growth", 20);
    await org.at("2027-04-16 09:00");
    // 1,000 of the 2,000 is used. The card paid 100 of that, and credit 900.
    await org.dispute(change, { status: "lost" });
    expect(await org.subscription()).toMatchObject({ ...CORE_10_APRIL, creditBalance: 1000 });
    expect(await org.balance("owed")).toBe(100);
  });

  it("restores periods paid ahead, also once one of them has begun", async () => {
    const org = await aprilPayer(bed);
    await org.payByCard({ metadata: terms("core", 10) });
    const change = await org.change("core", 20);
    await org.at("2027-05-01 09:00");
    await org.refundToEnd(change);
    expect(await org.subscription()).toMatchObject({
      seats: 10,
      currentPeriodStart: eat("2027-05-01 09:00"),
      paidThrough: eat("2027-06-01 09:00"),
    });
    expect(await org.balance("goodwill")).toBe(1000);
  });

  it("restores the month after a change to yearly, and asks before renewing it", async () => {
    const org = await aprilPayer(bed);
    await org.at("2027-04-16 15:00");
    await org.refundToEnd(await org.change("core", 10, "yearly"));
    expect(await org.subscription()).toMatchObject(CORE_10_APRIL);
    expect(await org.balance("goodwill")).toBe(0);
    expect((await org.at("2027-05-01 09:00")).status).toBe("past_due");
    await org.payByCard({ metadata: terms("core", 10) });
    expect((await org.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
  });

  it("restores the change that it had unscheduled, and leaves a cancellation", async () => {
    const org = await aprilPayer(bed);
    await org.change("core", 5, "monthly", "period_end");
    const change = await org.change("scale", 500);
    await org.call("cancel", {});
    await org.refundToEnd(change);
    expect(await org.subscription()).toMatchObject({
      ...CORE_10_APRIL,
      scheduledChange: { seats: 5 },
      cancelAtPeriodEnd: true,
    });
  });

  it("undoes two changes, the later one first", async () => {
    const org = await aprilPayer(bed);
    const [first, second] = [await org.change("core", 20), await org.change("core", 30)];
    await org.refundToEnd(second);
    expect((await org.subscription()).seats).toBe(20);
    await org.refundToEnd(first);
    expect(await org.subscription()).toMatchObject(CORE_10_APRIL);
  });

  it("credits the earlier plan's time when it also ends the subscription", async () => {
    const org = await aprilPayer(bed);
    const change = await org.change("scale", 500);
    await org.at("2027-04-16 09:00");
    await org.refundToEnd(change, { endSubscription: true });
    expect(await org.subscription()).toMatchObject({ status: "cancelled", creditBalance: 500 });
  });

  it("leaves what it took as credit if the refund then fails, and only once", async () => {
    const org = await aprilPayer(bed);
    await org.topUp(300);
    const change = await org.change("growth", 20);
    await org.refundToEnd(change, {}, "failed");
    expect(await org.subscription()).toMatchObject({ ...CORE_10_APRIL, creditBalance: 2000 });
    await org.refund(change, { manual: true });
    expect(await org.subscription()).toMatchObject({ ...CORE_10_APRIL, creditBalance: 300 });
  });
});

describe("a change that cannot be undone gives up its own time", () => {
  it("when another change has followed it", async () => {
    const org = await aprilPayer(bed);
    const first = await org.change("core", 20);
    await org.change("core", 30);
    await org.refundToEnd(first);
    // 1,000 of 3,000 is 10 of 30 days.
    expect(await org.subscription()).toMatchObject({
      seats: 30,
      paidThrough: eat("2027-04-21 09:00"),
    });
  });

  it("when the payment before it has been reversed since", async () => {
    const org = await aprilPayer(bed);
    const change = await org.change("core", 20);
    await org.refundToEnd(org.april);
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-16 09:00"));
    await org.refundToEnd(change);
    expect(await org.subscription()).toMatchObject({ hasAccess: false, creditBalance: 0 });
  });

  it("and no more than it bought, when only part is reversed", async () => {
    const org = await aprilPayer(bed);
    const change = await org.change("core", 20);
    await org.at("2027-04-25 09:00");
    // Six days are left, worth 400. The change paid for 200 of that, and April's payment the rest.
    await org.dispute(change, { status: "lost", amount: 900_00 });
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-28 09:00"));
    expect(await org.balance("owed")).toBe(700);
  });

  it("and has none once its period is over", async () => {
    const org = await aprilPayer(bed);
    const change = await org.change("core", 20);
    await org.at("2027-05-01 09:00");
    await expect(org.refund(change)).rejects.toThrow(/used KES\s1,000/);
  });
});
