import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type RefundOrder, refundPayment } from "@/lib/billing/refunds/request";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { audit } from "@/lib/reports/audit/audit";
import { mayaPayer } from "@/test/support/maya-payer";
import { eat, newPayer, target, terms } from "@/test/support/payer";
import { type Stack, startStack } from "@/test/support/stack";

let app: Stack;
beforeAll(async () => void (app = await startStack()));
afterAll(() => app.close());

const TOP_UP = { type: "credit_topup" };

/** The books of one organization, and the refunds of one of its payments. */
function booksOf(organizationId: string, reference: string) {
  const { db } = app.ctx;
  const statuses = async () =>
    (await db.refund.findMany({ where: { payment: { reference } }, orderBy: { id: "asc" } })).map(
      ({ status }) => status,
    );
  const refund = (shillings?: number, options: Partial<RefundOrder> = {}) =>
    refundPayment(app.ctx, { reference, amount: shillings && shillings * 100, ...options });
  return {
    reference,
    refund,
    statuses,
    /** Refunds through Paystack, to the end. */
    async refundFully(shillings?: number, options?: Partial<RefundOrder>) {
      await refund(shillings, options);
      await app.sandbox.advanceRefund({ reference });
      await expect.poll(async () => (await statuses()).at(-1)).toBe("processed");
    },
    async balance(account: string) {
      const where = { organizationId, account };
      const { _sum } = await db.ledgerEntry.aggregate({ where, _sum: { amount: true } });
      return Number(_sum.amount) / 100;
    },
    flags: async () =>
      (await db.flag.findMany({ where: { organizationId } })).map(({ kind }) => kind).sort(),
    creditNotes: async () =>
      (await db.invoice.findMany({ where: { organizationId, kind: "credit_note" } })).map(
        ({ total }) => Number(total) / 100,
      ),
    timesSent: async () =>
      (await app.sandbox.listCalls({ reference })).filter((call) => call.operation === "refund")
        .length,
  };
}

/** Paid by card on 1 April 2027 at 09:00: Core with 10 seats, unless told otherwise. */
async function paid(body: object = { metadata: terms("core", 10) }, checkout?: object) {
  const payer = await newPayer(app, "2027-04-01 09:00");
  const reference = await payer.payByCard(body, checkout);
  return { ...payer, ...booksOf(payer.organizationId, reference) };
}

const inboxIsEmpty = () =>
  expect.poll(() => app.ctx.db.inboundWebhook.count({ where: { appliedAt: null } })).toBe(0);

describe("the operator's refund", () => {
  test("in full takes all the time, with one credit note, and nothing renews", async () => {
    const org = await paid();
    await org.refundFully();
    expect(await org.payment(org.reference)).toMatchObject({
      status: "refunded",
      refundedAmount: 1000,
    });
    expect(await org.clock("2027-06-01 09:00")).toMatchObject({ plan: "free", creditBalance: 0 });
    expect(await org.creditNotes()).toEqual([1000]);
    expect(await org.charged()).toEqual([1000]);
    expect((await org.events()).filter((type) => type.startsWith("refund"))).toEqual([
      "refund.created",
      "refund.succeeded",
    ]);
    expect(await org.mails()).toContain("refunded");
    await expect(org.refund()).rejects.toThrow("refunded in full");
  });

  test("in part takes time from the end, and never more than was paid", async () => {
    const org = await paid();
    await org.refundFully(400);
    // 400 of 1,000 is 12 of 30 days.
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-19 09:00"));
    expect((await org.payment(org.reference)).status).toBe("paid");
    await expect(org.refund(601)).rejects.toThrow(/up to KES\s600/);
    await expect(org.refund(0.5)).rejects.toThrow(/multiple of KES\s1/);
    await org.refundFully();
    expect((await org.creditNotes()).sort()).toEqual([400, 600]);
    expect((await org.subscription()).hasAccess).toBe(false);
  });

  test("of a period paid ahead takes that period and keeps the anchor day", async () => {
    const payer = await newPayer(app, "2027-01-31 09:00");
    await payer.payByCard({ metadata: terms("core", 10) });
    const ahead = await payer.payByCard({ metadata: terms("core", 10) });
    await booksOf(payer.organizationId, ahead).refundFully();
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-02-28 09:00"));
    await payer.payByCard({ metadata: terms("core", 10) });
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-03-31 09:00"));
  });

  test.each([
    // 500 of 1,000 is 15.5 of May's 31 days.
    [[500], "2027-05-16 21:00", "2027-06-16 21:00"],
    [[500, 500], "2027-05-01 09:00", "2027-06-01 09:00"],
  ])("of %j from a period paid ahead is followed by a whole month", async (parts, end, next) => {
    const org = await paid();
    const ahead = booksOf(org.organizationId, await org.payByCard({ metadata: terms("core", 10) }));
    for (const part of parts) await ahead.refundFully(part);
    expect((await org.subscription()).paidThrough).toBe(eat(end));
    expect((await org.clock(end)).status).toBe("past_due");
    await org.payByCard({ metadata: terms("core", 10) });
    expect((await org.subscription()).paidThrough).toBe(eat(next));
  });

  test("is refused when it would leave them owing, unless it is goodwill", async () => {
    const org = await paid();
    await org.clock("2027-04-16 09:00");
    await expect(org.refund()).rejects.toThrow(/used KES\s500.*Refund KES\s500 at most/);
    expect([await org.statuses(), await org.timesSent()]).toEqual([[], 0]);

    await org.refundFully(undefined, { goodwill: true });
    expect((await org.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
    expect([await org.balance("goodwill"), await org.flags()]).toEqual([1000, []]);
  });

  test("can end the subscription, and the time that is not refunded becomes credit", async () => {
    const org = await paid();
    await org.clock("2027-04-16 09:00");
    await org.refundFully(200, { endSubscription: true });
    expect(await org.subscription()).toMatchObject({ status: "cancelled", creditBalance: 300 });
  });

  test("of a year that was downgraded into credit leaves neither credit nor time", async () => {
    const org = await paid({ metadata: terms("scale", 50, "yearly") });
    await org.post("upgrade", target("core", 1, "yearly"));
    // 110,000 was paid, and 1,000 of it is still time.
    expect((await org.subscription()).creditBalance).toBe(109_000);
    await org.refundFully();
    expect(await org.subscription()).toMatchObject({ hasAccess: false, creditBalance: 0 });
    const left = (await org.balance("gateway")) + (await org.balance("fees"));
    expect([left, await org.balance("owed")]).toEqual([0, 0]);
  });

  test("takes the credit that the payment became before time", async () => {
    const org = await paid({ metadata: terms("growth", 20) });
    await org.clock("2027-04-11 15:00");
    await org.post("upgrade", target("core", 10));
    // 1,267 of credit, then 100 for three days of Core.
    await org.refundFully(1367);
    expect(await org.subscription()).toMatchObject({
      creditBalance: 0,
      paidThrough: eat("2027-04-28 09:00"),
    });
  });

  test("leaves alone the credit that other payments became", async () => {
    const payer = await paid({ metadata: terms("growth", 20) });
    const replacing = await payer.payByCard({ metadata: terms("core", 10) });
    await payer.payByCard({ amount: 500, metadata: TOP_UP });
    await booksOf(payer.organizationId, replacing).refundFully();
    expect(await payer.subscription()).toMatchObject({ hasAccess: false, creditBalance: 3500 });
  });

  test("of a top-up takes the credit, then the time that the credit bought", async () => {
    const org = await paid({ amount: 1500, metadata: TOP_UP });
    const bought = await org.post("pay", { method: "credit", metadata: terms("core", 10) });
    await expect(refundPayment(app.ctx, bought.body)).rejects.toThrow("took no money");
    await org.refundFully(1000);
    expect(await org.subscription()).toMatchObject({
      creditBalance: 0,
      paidThrough: eat("2027-04-16 09:00"),
    });
  });

  test("of a one-off payment takes nothing, and a manual one is not sent", async () => {
    const payer = await paid();
    const oneOff = booksOf(payer.organizationId, await payer.payByMpesa({ amount: 700 }));
    expect((await oneOff.refund(undefined, { manual: true })).status).toBe("processed");
    expect([await oneOff.timesSent(), await oneOff.creditNotes()]).toEqual([0, [700]]);
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
  });

  test("of too little that arrived clears it, with no credit note", async () => {
    const payer = await newPayer(app);
    const { reference } = (await payer.post("pay", { method: "card", amount: 1000 })).body;
    await app.sandbox.payCheckout({ checkout: reference, amountMinor: 400_00 });
    await payer.reaches(reference, "failed");
    const books = booksOf(payer.organizationId, reference);
    await books.refundFully();
    expect([await books.balance("suspense"), await books.creditNotes()]).toEqual([0, []]);
  });

  test("ordered twice at once is sent once", async () => {
    const org = await paid();
    const results = await Promise.allSettled([org.refund(), org.refund()]);
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(await org.timesSent()).toBe(1);
    await app.sandbox.advanceRefund({ reference: org.reference });
  });
});

describe("when the gateway falters", () => {
  test("a refund that timed out but arrived is found, and never sent again", async () => {
    const org = await paid();
    await org.fault({ kind: "webhook_drop" });
    await org.fault({ kind: "error", operation: "list_refunds" });
    await org.fault({ kind: "hang", when: "after", operation: "refund" });
    expect((await org.refund(400)).status).toBe("requested");
    await expect(org.refund(400)).rejects.toThrow("not known yet");

    await app.sandbox.advanceRefund({ reference: org.reference });
    await org.clearFaults();
    await checkRefunds(app.ctx, org.reference);
    expect([await org.statuses(), await org.timesSent()]).toEqual([["processed"], 1]);
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-19 09:00"));
  });

  test("one that never arrived fails after ten minutes, and may then be ordered anew", async () => {
    const org = await paid();
    await org.fault({ kind: "error", operation: "refund", times: 1 });
    await org.refund();
    const checkAfter = (minutes: number) =>
      checkRefunds(
        { ...app.ctx, now: () => addMs(new Date(), minutes * MINUTE_MS) },
        org.reference,
      );
    await checkAfter(5);
    expect(await org.statuses()).toEqual(["requested"]);
    expect(await checkAfter(10)).toBeNull();
    expect((await org.subscription()).hasAccess).toBe(true);
    await org.refundFully();
    expect(await org.statuses()).toEqual(["failed", "processed"]);
  });

  test("one that is turned down changes nothing", async () => {
    const org = await paid();
    await org.fault({ kind: "decline", operation: "refund" });
    expect((await org.refund(undefined, { endSubscription: true })).status).toBe("failed");
    expect((await org.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
  });

  test("one that is accepted and then fails returns as credit what it took", async () => {
    const org = await paid(undefined, { card: "refund_fails" });
    await org.refund(400);
    await app.sandbox.advanceRefund({ reference: org.reference });
    await expect.poll(org.statuses).toEqual(["failed"]);
    expect((await org.subscription()).creditBalance).toBe(400);
    expect([await org.flags(), await org.creditNotes()]).toEqual([["refund_failed"], []]);

    await org.refund(400, { manual: true });
    expect(await org.subscription()).toMatchObject({
      creditBalance: 0,
      paidThrough: eat("2027-04-19 09:00"),
    });
  });

  test("one that needs bank details is flagged, and can still finish", async () => {
    const org = await paid(undefined, { card: "refund_needs_attention" });
    await org.refund();
    await app.sandbox.advanceRefund({ reference: org.reference });
    await expect.poll(org.flags).toEqual(["refund_needs_attention"]);
    await app.sandbox.advanceRefund({ reference: org.reference });
    await expect.poll(org.statuses).toEqual(["processed"]);
  });
});

describe.each([false, true])("by webhook, repeated (reversed: %s)", (reverse) => {
  async function deliver({ email }: { email: string }) {
    const webhooks = await app.sandbox.takeWebhooks({ email, reverse });
    for (const { url, headers, body } of [...webhooks, ...webhooks]) {
      expect((await fetch(url, { method: "POST", headers, body })).status).toBe(200);
      await inboxIsEmpty();
    }
  }
  async function held() {
    const org = await paid();
    await org.fault({ kind: "webhook_hold" });
    return org;
  }

  test("two dashboard refunds of one amount are each booked once", async () => {
    const org = await held();
    const refund = { reference: org.reference, amountMinor: 200_00, finish: true };
    await app.sandbox.dashboardRefund(refund);
    await app.sandbox.dashboardRefund(refund);
    await deliver(org);
    expect(await org.creditNotes()).toEqual([200, 200]);
    expect((await org.subscription()).paidThrough).toBe(eat("2027-04-19 09:00"));
  });

  test("a dashboard refund that fails takes nothing, and holds up no other", async () => {
    const org = await held();
    await app.sandbox.dashboardRefund({ reference: org.reference });
    await app.sandbox.advanceRefund({ reference: org.reference, status: "failed" });
    await deliver(org);
    expect((await org.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
    expect((await org.refund(undefined, { manual: true })).amount).toBe(1000_00n);
  });

  test("a lost dispute takes what is left, and books the rest as owed", async () => {
    const org = await held();
    await org.clock("2027-04-16 09:00");
    await app.sandbox.openDispute({ reference: org.reference });
    await app.sandbox.remindDispute({ reference: org.reference });
    await app.sandbox.resolveDispute({ reference: org.reference, resolution: "merchant-accepted" });
    await deliver(org);
    await checkRefunds(app.ctx, org.reference);
    expect((await org.payment(org.reference)).refunds).toMatchObject([
      { source: "chargeback", amount: 1000 },
    ]);
    expect((await org.subscription()).hasAccess).toBe(false);
    expect(await org.balance("owed")).toBe(500);
    expect(await org.flags()).toContain("owed");
  });

  test("a dispute that is won takes nothing", async () => {
    const org = await held();
    await app.sandbox.openDispute({ reference: org.reference });
    await app.sandbox.resolveDispute({ reference: org.reference, resolution: "declined" });
    await deliver(org);
    expect([await org.statuses(), (await org.subscription()).hasAccess]).toEqual([[], true]);
    expect(await org.flags()).toContain("dispute");
  });
});

describe("at Maya", () => {
  async function paidAtMaya() {
    const payer = await mayaPayer(app, "2027-04-01T00:00:00Z");
    const { reference, checkoutId } = await payer.buy({ seats: 10 });
    const atMaya = async () => (await app.sandbox.listTransactions({ email: payer.email }))[0];
    return { ...payer, ...booksOf(payer.organizationId, reference), checkoutId, atMaya };
  }

  test("on the day, a part is refused with the reason and the whole is voided", async () => {
    const org = await paidAtMaya();
    expect(await org.refund(10)).toMatchObject({
      status: "failed",
      failureReason: expect.stringContaining("after midnight"),
    });
    expect((await org.refund()).status).toBe("processed");
    await checkRefunds(app.ctx, org.reference);
    expect(await org.atMaya()).toMatchObject({ status: "VOIDED", returnedMinor: 9990 });
    expect([await org.creditNotes(), (await org.subscription()).plan]).toEqual([[99.9], "free"]);
    expect((await org.verify(org.checkoutId)).body.message).toContain("refunded");
  });

  test("the next day, parts are refunded, by us or in its dashboard", async () => {
    const org = await paidAtMaya();
    await app.sandbox.agePayment({ reference: org.checkoutId, days: 1 });
    expect((await org.refund(undefined, { amount: 3330 })).status).toBe("processed");
    await app.sandbox.dashboardRefund({ reference: org.checkoutId, amountMinor: 999 });
    // Maya sends no webhook for a refund, so it is found when the payment is next read.
    await org.verify(org.checkoutId);
    await expect.poll(org.statuses).toEqual(["processed", "processed"]);
    // Ten days and three, of thirty.
    expect((await org.subscription()).currentPeriodEnd).toBe("2027-04-18T00:00:00.000Z");
  });

  test("a void whose answer was lost is found, and booked once", async () => {
    const org = await paidAtMaya();
    await app.sandbox.addFault({
      kind: "drop",
      when: "after",
      operation: "void",
      email: org.email,
    });
    expect((await org.refund()).status).toBe("requested");
    await checkRefunds(app.ctx, org.reference);
    expect([await org.statuses(), await org.creditNotes()]).toEqual([["processed"], [99.9]]);
  });
});

test("after all of that the books balance, and hold what the gateways hold", async () => {
  await inboxIsEmpty();
  expect((await audit(app.ctx)).checks.filter(({ breaches }) => breaches.length > 0)).toEqual([]);
  const { rows } = await app.ctx.pool.query(`SELECT
    (SELECT sum(amount) FROM ledger_entries WHERE account = 'refunds_due')::int AS due,
    (SELECT sum(amount) FROM ledger_entries WHERE account IN ('gateway', 'fees'))::int AS held,
    (SELECT sum(amount) FROM refunds WHERE status = 'processed' AND gateway_id IS NULL)::int AS manual`);
  const atGateways = (await app.sandbox.listTransactions())
    .filter((payment) => payment.paid)
    .reduce((total, payment) => total + payment.amountMinor - payment.returnedMinor, 0);
  expect([rows[0].due, rows[0].held + rows[0].manual]).toEqual([0, atGateways]);
});
