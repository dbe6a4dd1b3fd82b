import { afterAll, describe, expect, it } from "vitest";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { HOUR_MS } from "@/lib/pricing/calendar";
import { BY_CARD, BY_MPESA } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, terms } from "@/test/support/payer";
import { aprilPayer } from "@/test/support/reversals";
import { createTestBed } from "@/test/support/test-bed";
import { callApi } from "../support/call-api";

const bed = await createTestBed();
afterAll(() => closeAudited(bed));

const FIRST = eat("2027-04-05 09:00");
// A reopened dispute gives a day to answer, so its deadline can be the earlier one.
const SECOND = eat("2027-04-03 09:00");

async function disputer() {
  const org = await aprilPayer(bed);
  const { organizationId } = org;
  return {
    ...org,
    row: () => bed.ctx.db.dispute.findFirstOrThrow({ where: { organizationId } }),
    openFlags: async () =>
      (await bed.ctx.db.flag.findMany({ where: { organizationId, resolvedAt: null } })).map(
        ({ message }) => message.replace(/\s/g, " "),
      ),
  };
}

describe("a disputed card", () => {
  it("is not charged while the dispute is open, and is once it is won", async () => {
    const org = await disputer();
    await org.dispute(org.april, { dueAt: FIRST });
    await org.at("2027-04-24 09:00");
    expect(await org.mail("renewal_reminder")).toContain("disputed");
    expect(await org.at("2027-05-01 09:00")).toMatchObject({ status: "past_due", nextTryAt: null });
    expect(await org.savedCardCharges()).toEqual([]);

    await org.dispute(org.april, { status: "won", dueAt: FIRST });
    expect((await org.at("2027-05-02 09:00")).paidThrough).toBe(eat("2027-06-01 09:00"));
  });

  it.each(["saved_method", "card"])(
    "renews again once it has paid by hand, as %s",
    async (method) => {
      const org = await disputer();
      const small = await org.topUp(100);
      await org.dispute(small, { dueAt: FIRST });
      const [{ paymentMethodId }, metadata] = [org, terms("core", 10)];
      if (method === "card") await org.payByCard({ metadata });
      else await org.call("pay", { method, paymentMethodId, metadata });
      await org.dispute(small, { status: "lost", dueAt: FIRST });
      await org.at("2027-05-01 09:00");
      expect((await org.at("2027-06-01 09:00")).paidThrough).toBe(eat("2027-07-01 09:00"));
    },
  );

  it("stays blocked when a payment from before the dispute is heard of after it", async () => {
    const org = await disputer();
    const { reference } = await org.call("pay", { method: "card", amount: 100 });
    await bed.sandbox.payCheckout({ checkout: reference });
    bed.advance(HOUR_MS);
    await org.dispute(org.april, { dueAt: FIRST });
    await reconcile(bed.ctx, reference);
    expect((await org.stored(reference)).status).toBe("paid");
    expect((await org.subscription()).nextCharge.needsAction).toBe("card_disputed");
  });

  it("is not charged either when the disputed payment came through a pay link", async () => {
    const org = await disputer();
    const token = (await org.call("pay-links", {})).data.url.split("/pay/")[1];
    const { reference } = await callApi(
      bed.ctx,
      {},
      `POST /v1/pay-links/${token}/checkout`,
      BY_CARD,
    );
    await bed.sandbox.payCheckout({ checkout: reference });
    await reconcile(bed.ctx, reference);
    await org.dispute(reference, { dueAt: FIRST });
    await org.at("2027-05-01 09:00");
    expect((await org.at("2027-06-01 09:00")).status).toBe("past_due");
    expect(await org.savedCardCharges()).toEqual([]);
  });

  it("is not charged either when the disputed payment was for the wrong amount", async () => {
    const org = await disputer();
    const { reference } = await org.call("pay", { method: "card", amount: 100 });
    await bed.sandbox.payCheckout({ checkout: reference, amountMinor: 9_900 });
    await reconcile(bed.ctx, reference);
    expect((await org.stored(reference)).effect).toBe("mismatch");
    await org.dispute(reference, { dueAt: FIRST, amount: 9_900 });
    expect((await org.at("2027-05-01 09:00")).status).toBe("past_due");
    expect(await org.savedCardCharges()).toEqual([]);
  });

  it("gives way to another method, which a mail names at once", async () => {
    const org = await disputer();
    await org.call("methods", BY_MPESA);
    await org.at("2027-04-29 09:00");
    await org.dispute(org.april, { dueAt: FIRST });
    expect(await org.mail("renewal_ahead")).toMatch(/paid another way.*KES 1,000 to M-Pesa/);
  });

  it("is announced before it is charged again", async () => {
    const org = await disputer();
    await org.dispute(org.april, { dueAt: FIRST });
    await org.dispute(org.april, { status: "won", dueAt: FIRST });
    expect(await org.mail("renewal_ahead")).toContain("Your card pays your renewals again");
  });

  it("stays blocked while another dispute stands", async () => {
    const org = await disputer();
    await org.dispute(await org.topUp(100), { status: "lost" });
    await org.dispute(org.april, {});
    await org.dispute(org.april, { status: "won" });
    expect((await org.subscription()).nextCharge.needsAction).toBe("card_disputed");
  });
});

describe("a dispute", () => {
  it.each(["open", "reopened"] as const)(
    "that comes back as %s is flagged for its new deadline, whatever old news follows",
    async (status) => {
      const org = await disputer();
      await org.dispute(org.april, { dueAt: FIRST });
      expect(await org.openFlags()).toEqual([
        expect.stringContaining("before 5 April 2027 at 09:00 Nairobi time"),
      ]);
      await org.dispute(org.april, { status: "won", dueAt: FIRST });
      await org.dispute(org.april, { dueAt: FIRST });
      expect(await org.openFlags()).toEqual([expect.stringContaining("can still reopen")]);

      await org.dispute(org.april, { status, dueAt: SECOND });
      await org.dispute(org.april, { status: "won", dueAt: FIRST });
      expect(await org.openFlags()).toEqual([expect.stringMatching(/reopened.*3 April 2027/)]);
      expect(await org.row()).toMatchObject({ status: "open", dueAt: new Date(SECOND) });
      expect((await org.subscription()).nextCharge.needsAction).toBe("card_disputed");
    },
  );

  it("is followed through the gateway's list until it is archived", async () => {
    const org = await disputer();
    const reference = org.april;
    const after = async (step: Promise<unknown>) => {
      await step;
      await sweepPayments(bed.ctx);
      bed.advance(HOUR_MS);
      return [(await org.row()).status, (await org.openFlags()).length];
    };
    const { sandbox } = bed;
    expect(await after(sandbox.openDispute({ reference }))).toEqual(["open", 1]);
    const resolution = "declined";
    expect(await after(sandbox.resolveDispute({ reference, resolution }))).toEqual(["won", 1]);
    expect(await after(sandbox.reopenDispute({ reference }))).toEqual(["open", 1]);
    expect(await after(sandbox.archiveDispute({ reference }))).toEqual(["archived", 0]);
    expect((await org.subscription()).nextCharge.needsAction).toBeNull();
  });
});
