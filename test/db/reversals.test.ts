import { afterAll, describe, expect, it } from "vitest";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { refundPayment } from "@/lib/billing/refunds/request";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { MINUTE_MS } from "@/lib/pricing/calendar";
import { readRevenue } from "@/lib/reports/revenue/current";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, terms } from "@/test/support/payer";
import { aprilPayer } from "@/test/support/reversals";
import { createTestBed } from "@/test/support/test-bed";

const bed = await createTestBed();
afterAll(() => closeAudited(bed));

const MAY = { currentPeriodStart: eat("2027-05-01 09:00"), paidThrough: eat("2027-06-01 09:00") };

describe("a reversal takes only what its payment bought", () => {
  it("so April is used once May has begun", async () => {
    const org = await aprilPayer(bed);
    await org.at("2027-05-01 09:00");
    await expect(org.refund(org.april)).rejects.toThrow(/used KES\s1,000.*Mark it as goodwill/);
    await org.refundToEnd(org.april, { goodwill: true, amount: 400_00 });
    await org.dispute(org.april, { status: "lost", amount: 600_00 });
    expect(await org.subscription()).toMatchObject({ status: "active", ...MAY });
    expect([await org.balance("goodwill"), await org.balance("owed")]).toEqual([400, 600]);
  });

  it("and the credit that May became is not April's", async () => {
    const org = await aprilPayer(bed);
    await org.at("2027-05-01 09:00");
    await org.change("core", 1);
    await org.dispute(org.april, { status: "lost" });
    expect(await org.subscription()).toMatchObject({ ...MAY, creditBalance: 900 });
  });

  it("nor is the credit for a May paid ahead a way to refund the days used in April", async () => {
    const org = await aprilPayer(bed);
    await org.payByCard({ metadata: terms("core", 10) });
    await org.at("2027-04-16 09:00");
    await org.change("core", 1);
    await expect(org.refund(org.april)).rejects.toThrow(/Refund KES\s500 at most/);
  });

  it("and a period paid ahead moves up whole, and is still its own payment's", async () => {
    const org = await aprilPayer(bed);
    await org.change("growth", 20, "monthly", "period_end");
    const may = await org.payByCard({ metadata: terms("growth", 20) });
    await org.at("2027-04-16 09:00");
    await expect(org.refund(org.april)).rejects.toThrow(/Refund KES\s500 at most/);
    await org.refundToEnd(org.april, { amount: 200_00 });
    // Six days less of April, and all 31 of May's.
    expect(await org.subscription()).toMatchObject({
      plan: "core",
      currentPeriodEnd: eat("2027-04-25 09:00"),
      paidThrough: eat("2027-05-26 09:00"),
    });
    await org.refundToEnd(org.april, { amount: 300_00 });
    expect(await org.subscription()).toMatchObject({
      plan: "growth",
      currentPeriodStart: eat("2027-04-16 09:00"),
      paidThrough: eat("2027-05-17 09:00"),
    });
    await expect(org.refund(org.april)).rejects.toThrow(/used KES\s500/);
    await org.refundToEnd(may);
    expect((await org.subscription()).hasAccess).toBe(false);
  });

  it("and a top-up takes from a period only what its credit paid", async () => {
    const org = await aprilPayer(bed);
    const [spent] = [await org.topUp(310), await org.at("2027-05-01 09:00")];
    await org.dispute(spent, { status: "lost" });
    // 310 of 1,000 is 9.61 of May's 31 days.
    expect((await org.subscription()).paidThrough).toBe(eat("2027-05-22 18:21:36"));

    const other = await aprilPayer(bed);
    const usedUp = await other.topUp(310);
    for (const month of ["05", "06"]) await other.at(`2027-${month}-01 09:00`);
    await other.dispute(usedUp, { status: "lost" });
    expect((await other.subscription()).paidThrough).toBe(eat("2027-07-01 09:00"));
    expect(await other.balance("owed")).toBe(310);
  });

  it("and the rest of a trial is kept when the period after it is refunded", async () => {
    bed.setNow(eat("2027-04-01 09:00"));
    const payer = await bedPayer(bed);
    const caller = { organizationId: payer.organizationId, actor: { type: "operator" } } as const;
    await grantTrial(bed.ctx, caller, { plan: "core", seats: 10, cycle: "monthly" }, 14);
    const reference = await payer.payByCard({ metadata: terms("core", 10) });
    await refundPayment(bed.ctx, { reference, manual: true });
    expect(await payer.subscription()).toMatchObject({
      status: "trial",
      paidThrough: eat("2027-04-15 09:00"),
      nextCharge: { needsAction: "brought_forward" },
    });
  });
});

describe("a renewal that a reversal brought forward", () => {
  it("is asked for, never charged, and the one after it pays itself", async () => {
    const org = await aprilPayer(bed);
    await org.refundToEnd(org.april, { amount: 400_00 });
    expect(await org.mail("refunded")).toMatch(
      /took back KES 400 of paid time.*KES 1,000 is now due on 19 April 2027.*not charge it automatically.*change your plan/,
    );
    await org.at("2027-04-12 09:00");
    expect(await org.mail("renewal_reminder")).toContain("not charged automatically");
    expect(await org.at("2027-04-19 09:00")).toMatchObject({
      status: "past_due",
      hasAccess: true,
      nextTryAt: null,
      nextCharge: { needsAction: "brought_forward" },
    });
    await org.at("2027-04-22 09:00");
    expect(await org.savedCardCharges()).toEqual([]);

    await org.payByCard({ metadata: terms("core", 10) });
    expect((await org.at("2027-05-19 09:00")).paidThrough).toBe(eat("2027-06-19 09:00"));
    expect(await org.savedCardCharges()).toEqual([1000]);
  });
});

describe("the mail", () => {
  it("of a manual refund says how it was sent, and so does the credit note", async () => {
    const org = await aprilPayer(bed);
    await org.refund(org.april, { manual: true, amount: 100_00 });
    expect(await org.mail("refunded")).toMatch(/We sent you KES 100 directly/);
    const { id } = await org.refund(org.april, { manual: true, sentBy: "M-Pesa" });
    const mail = await org.mail("refunded");
    expect(mail).toContain("We sent you KES 900 by M-Pesa");
    expect(mail).not.toContain("Visa");
    const note = await bed.ctx.db.invoice.findUniqueOrThrow({ where: { refundId: id } });
    expect(note.content).toMatchObject({ methodLabel: "M-Pesa" });
    await expect(org.refund(org.april, { sentBy: "M-Pesa" })).rejects.toThrow("Only a manual");
  });

  it("tells of an accepted refund that fails, and that it became credit", async () => {
    const org = await aprilPayer(bed);
    await org.refundToEnd(org.april, {}, "failed");
    expect(await org.mail("refund_failed")).toMatch(/has not reached you.*now KES 1,000 of credit/);
    expect(await org.mail("refunded")).toBeUndefined();
  });
});

describe("a dry run", () => {
  it("says what the refund then does, and leaves no trace", async () => {
    const org = await aprilPayer(bed);
    const change = await org.change("scale", 500);
    await org.at("2027-04-04 09:00");
    const { db, pool } = bed.ctx;
    const state = async () => [
      await org.subscription(),
      await Promise.all(
        [db.refund, db.event, db.ledgerEntry, db.invoice].map((t: any) => t.count()),
      ),
      (await pool.query("SELECT count(*) FROM graphile_worker.jobs")).rows,
      await bed.sandbox.listRefunds(),
    ];
    const before = await state();
    const preview = await org.refund(change, { dryRun: true });
    expect(await state()).toEqual(before);
    const expected = {
      undidChange: true,
      timeTaken: 89_100_00n,
      after: {
        subscription: { terms: { plan: "core", seats: 10 }, paidThrough: eat("2027-05-01 09:00") },
        nextCharge: { amountDue: 1000_00, dueAt: eat("2027-05-01 09:00"), needsAction: null },
      },
    };
    expect(preview).toMatchObject(expected);
    expect(await org.refundToEnd(change)).toMatchObject(expected);
    await expect(org.refund(org.april, { dryRun: true })).rejects.toThrow(/used KES\s100/);
  });
});

describe("a refund of unknown outcome", () => {
  it("that was given up for lost is looked for before a repeat", async () => {
    const org = await aprilPayer(bed);
    const [reference, { email }] = [org.april, org];
    await bed.sandbox.addFault({
      email,
      kind: "error",
      when: "after",
      operation: "refund",
      times: 1,
    });
    expect((await org.refund(reference, { amount: 400_00 })).status).toBe("requested");
    bed.advance(10 * MINUTE_MS);
    const listRefunds = async () => ({ outcome: "ok" as const, value: [] });
    const paystack = { ...bed.ctx.gateways.paystack!, listRefunds };
    await checkRefunds({ ...bed.ctx, gateways: { paystack } }, reference);

    await bed.sandbox.addFault({ email, kind: "error", operation: "list_refunds", times: 1 });
    await expect(org.refund(reference, { amount: 400_00 })).rejects.toThrow("cannot be asked");
    await expect(org.refund(reference, { amount: 400_00, manual: true })).rejects.toThrow(
      "went through after all",
    );
    expect(await bed.sandbox.listRefunds({ reference })).toHaveLength(1);
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-19 09:00"));
  });
});

describe("a credit note", () => {
  const seller = { name: "Demo Seller", address: null, email: null };
  const sellingAs = (taxPin: string | null) => (bed.ctx.settings.seller = { ...seller, taxPin });
  const contentOf = async (refundId: string) =>
    (await bed.ctx.db.invoice.findUniqueOrThrow({ where: { refundId } })).content as any;

  it("never gives back more tax than was charged, and all of it in the end", async () => {
    sellingAs("P000000000A");
    const org = await aprilPayer(bed);
    const taxOf = async (amount: number) =>
      (await contentOf((await org.refund(org.april, { manual: true, amount })).id)).vat.amount;
    // 1,000 holds 137.93, and 500 holds 68.9655.
    expect([await taxOf(500_00), await taxOf(500_00)]).toEqual([68_97, 68_96]);

    const other = await aprilPayer(bed);
    const half = { reference: other.april, amountMinor: 500_00, finish: true };
    await bed.sandbox.dashboardRefund(half);
    await bed.sandbox.dashboardRefund(half);
    await checkRefunds(bed.ctx, other.april);
    const refunds = await bed.ctx.db.refund.findMany({
      where: { organizationId: other.organizationId },
      orderBy: { id: "asc" },
    });
    const notes = await Promise.all(refunds.map(({ id }) => contentOf(id)));
    expect(notes.map(({ vat }) => vat.amount)).toEqual([68_97, 68_96]);
  });

  it("carries its invoice's parties and tax", async () => {
    sellingAs(null);
    const org = await aprilPayer(bed);
    sellingAs("P000000000A");
    const where = { id: org.organizationId };
    await bed.ctx.db.organization.update({ where, data: { taxPin: "P000000001B" } });
    expect(await contentOf((await org.refund(org.april, { manual: true })).id)).toMatchObject({
      seller: { taxPin: null },
      buyer: { taxPin: null },
      vat: null,
    });
  });
});

it("a trial is no recurring revenue, running or run out, until its first paid period", async () => {
  const monthly = async () => (await readRevenue(bed.ctx))[0]!.monthly;
  const on = (time: string) => (bed.setNow(eat(time)), monthly());
  const [before, atFirst] = [await on("2027-04-16 09:00"), await on("2027-04-01 09:00")];
  const payer = await bedPayer(bed);
  const caller = { organizationId: payer.organizationId, actor: { type: "operator" } } as const;
  await grantTrial(bed.ctx, caller, { plan: "core", seats: 1000, cycle: "monthly" }, 14);
  expect(await monthly()).toBe(atFirst);
  bed.setNow(eat("2027-04-16 09:00"));
  await payer.catchUp();
  expect([(await payer.subscription()).status, await monthly()]).toEqual(["past_due", before]);
  await payer.payByCard({ metadata: terms("core", 1000) });
  expect(await monthly()).toBe(before + 60_000_00);
});
