import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { sameLimits } from "@/lib/gateways/call-limits";
import { takeTurn } from "@/lib/billing/payments/call/pace";
import { checkPayment, reconcile } from "@/lib/billing/reconciliation/check-payment";
import { sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { refundPayment } from "@/lib/billing/refunds/request";
import { advance } from "@/lib/billing/renewals/advance";
import { requeueUnfinished } from "@/lib/jobs/housekeeping";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, PHONE, target, terms } from "@/test/support/payer";
import { startPayment } from "@/test/support/start-payment";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const CORE = terms("core", 10);

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;
const fault = (fault) => bed.sandbox.addFault({ email: payer.email, ...fault });
const lookups = async (reference) =>
  (await bed.sandbox.listCalls({ reference, operation: "verify" })).length;

beforeAll(async () => void (bed = await createTestBed()));
beforeEach(async () => {
  bed.setNow(eat("2027-04-01 09:00"));
  await bed.ctx.db.gatewayPace.deleteMany();
  await bed.sandbox.clearFaults();
  payer = await bedPayer(bed);
});
afterAll(() => closeAudited(bed));

/** Follows the reconciler's own schedule, and gives the age of the payment at each check. */
async function followUntilResolved(reference) {
  const { openedAt } = await payer.stored(reference);
  const ages = [];
  for (let at = bed.ctx.now(); (await payer.stored(reference)).status === "pending";) {
    bed.setNow(at);
    ages.push(at - openedAt);
    at = await reconcile(bed.ctx, reference);
  }
  return ages;
}

describe("nothing waits for ever", () => {
  const chargeCard = async (prepare) => {
    const paymentMethodId = await payer.subscribe();
    await prepare();
    return payer.call("pay", { method: "saved_method", paymentMethodId, amount: 50 });
  };
  const card = (behavior) => () => bed.sandbox.setCard({ email: payer.email, behavior });
  const stuckPrompt = async () => {
    await fault({ kind: "stale", status: "pending" });
    return payer.call("pay", { method: "mobile_money", phone: PHONE, amount: 50 });
  };

  it.each([
    [
      "a charge that never arrived",
      () => chargeCard(() => fault({ kind: "drop", times: 1 })),
      5 * MINUTE,
    ],
    ["a prompt", stuckPrompt, 5 * MINUTE],
    ["a card challenge", () => chargeCard(card("challenge")), HOUR],
    ["a pending card charge", () => chargeCard(card("pending")), DAY],
    ["a checkout", () => payer.call("pay", { method: "card", amount: 50 }), DAY],
  ])("%s fails at its deadline, after checks that widen", async (_name, start, deadline) => {
    const { reference } = await start();
    const ages = await followUntilResolved(reference);
    expect(ages[1]).toBeLessThanOrEqual(5 * SECOND);
    expect(ages.at(-1)).toBe(deadline);
    expect(ages.length).toBeLessThan(70);
    expect(await payer.stored(reference)).toMatchObject({
      status: "failed",
      failureCode: "expired",
    });
  });

  it("a gateway that cannot be asked fails nothing, and the operator is told after a day", async () => {
    const { reference } = await payer.call("pay", { method: "card", amount: 50 });
    await fault({ kind: "error", operation: "verify" });
    const flags = () => bed.ctx.db.flag.count({ where: { reference } });
    bed.advance(DAY - SECOND);
    await reconcile(bed.ctx, reference);
    expect(await flags()).toBe(0);
    bed.advance(SECOND);
    expect(await reconcile(bed.ctx, reference)).toBeInstanceOf(Date);
    expect([await flags(), (await payer.stored(reference)).status]).toEqual([1, "pending"]);
  });

  it("expiry frees reserved credit, and a late success that finds it gone becomes credit", async () => {
    const paymentMethodId = await payer.subscribe();
    const topUp = await payer.payByCard({ amount: 500, metadata: { type: "credit_topup" } });
    await card("pending")();
    const { reference } = await payer.call("upgrade", { ...target("growth", 20), paymentMethodId });
    expect((await payer.subscription()).creditBalance).toBe(0);
    await followUntilResolved(reference);
    expect((await payer.subscription()).creditBalance).toBe(500);

    await refundPayment(bed.ctx, { reference: topUp });
    await bed.sandbox.payCheckout({ checkout: reference, late: true });
    await checkPayment(bed.ctx, await payer.stored(reference), { type: "gateway" });
    expect(await payer.subscription()).toMatchObject({ plan: "core", creditBalance: 1500 });
  });
});

it.each(["pending", "failed", "not_found"])(
  "a stale %s after success leaves it paid",
  async (status) => {
    const { reference } = await payer.call("pay", { method: "card", metadata: CORE });
    const asItWas = await payer.stored(reference);
    await bed.sandbox.payCheckout({ checkout: reference });
    await reconcile(bed.ctx, reference);
    await fault({ kind: "stale", status });
    bed.advance(2 * DAY);
    await checkPayment(bed.ctx, asItWas, { type: "system" });
    expect((await payer.stored(reference)).status).toBe("paid");
    expect((await payer.subscription()).plan).toBe("core");
  },
);

it("reading an open payment asks the gateway at most once in two seconds", async () => {
  const { reference } = await payer.call("pay", { method: "card", amount: 50 });
  const read = () => Promise.all([1, 2, 3].map(() => payer.call(`payments/${reference}`)));
  await read();
  bed.advance(1999);
  await read();
  expect(await lookups(reference)).toBe(1);
  bed.advance(1);
  await read();
  expect(await lookups(reference)).toBe(2);
});

it("a 429 pauses every check for as long as it asks", async () => {
  const one = (await payer.call("pay", { method: "card", amount: 50 })).reference;
  const other = (await payer.call("pay", { method: "card", amount: 60 })).reference;
  await fault({ kind: "throttle", seconds: 30, operation: "verify", times: 1 });
  await reconcile(bed.ctx, one);
  bed.advance(29 * SECOND);
  await payer.call(`payments/${other}`);
  const comeBack = await reconcile(bed.ctx, other);
  expect(await lookups(other)).toBe(0);
  bed.setNow(comeBack);
  await reconcile(bed.ctx, other);
  expect(await lookups(other)).toBe(1);
});

it("background calls of all workers share one pace below the gateway's limit", async () => {
  const gateways = {
    paystack: { ...bed.ctx.gateways.paystack, callsPerMinute: sameLimits(6) },
  };
  const turn = () => takeTurn({ ...bed.ctx, gateways }, { gateway: "paystack", call: "charge" });
  const turns = await Promise.all([turn(), turn(), turn()]);
  expect(turns.filter((comeBack) => comeBack === null)).toHaveLength(1);
  bed.advance(11 * SECOND);
  expect(await turn()).toBeNull();
});

it("a lost job is queued again from the tables", async () => {
  await payer.subscribe();
  const { reference } = await payer.call("pay", { method: "card", amount: 50 });
  await bed.ctx.pool.query("DELETE FROM graphile_worker._private_jobs");
  bed.setNow(eat("2027-05-01 09:00"));
  await requeueUnfinished(bed.ctx);
  const { rows } = await bed.ctx.pool.query("SELECT key FROM graphile_worker.jobs");
  expect(rows).toContainEqual({ key: `check_payment:${reference}` });
  expect(rows).toContainEqual({ key: `advance_subscription:${payer.organizationId}` });
});

it("the sweep repairs a payment that we had given up on, and flags one that we never had", async () => {
  const { reference } = await payer.call("pay", { method: "card", metadata: CORE });
  bed.advance(DAY);
  await reconcile(bed.ctx, reference);
  bed.advance(15 * MINUTE);
  expect(await reconcile(bed.ctx, reference)).toBeNull();
  await bed.sandbox.payCheckout({ checkout: reference });

  // More than one page, so that the sweep has to turn it.
  const strays = Array.from({ length: 110 }, (_, index) => `NI-stray-${index}`);
  for (const stray of strays) {
    const request = { reference: stray, amount: 300, currency: "KES", email: "stray@example.com" };
    await bed.ctx.gateways.paystack.openCheckout({
      ...request,
      description: "",
      returnUrl: "http://localhost/",
    });
    await bed.sandbox.payCheckout({ checkout: stray });
  }
  const report = await sweepPayments(bed.ctx);
  expect(report.repaired).toEqual([reference]);
  expect(report.unknown.toSorted()).toEqual(strays.toSorted());
  expect((await payer.subscription()).plan).toBe("core");
  expect((await sweepPayments(bed.ctx)).repaired).toEqual([]);
});

describe("a worker that was down", () => {
  it("for three months charges once, for a period that starts now", async () => {
    await payer.subscribe();
    bed.setNow(eat("2027-08-10 10:00"));
    await payer.catchUp();
    expect(await payer.cardCharges()).toHaveLength(1);
    expect(await payer.subscription()).toMatchObject({
      currentPeriodStart: eat("2027-08-10 10:00"),
      paidThrough: eat("2027-09-10 10:00"),
    });
  });

  it("for three months still gives a declined payer seven days", async () => {
    await payer.subscribe();
    await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    bed.setNow(eat("2027-08-10 10:00"));
    await payer.catchUp();
    expect(await payer.subscription()).toMatchObject({
      status: "past_due",
      graceEndsAt: eat("2027-08-17 10:00"),
    });
  });

  it("over three try days makes one try", async () => {
    await payer.subscribe();
    await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    bed.setNow(eat("2027-05-05 10:00"));
    await payer.catchUp();
    expect(await payer.cardCharges()).toHaveLength(1);
    expect((await payer.subscription()).nextTryAt).toBe(eat("2027-05-06 09:00"));
  });

  it("does not keep a cancelled subscription alive", async () => {
    await payer.subscribe();
    await payer.call("cancel", {});
    bed.setNow(eat("2027-05-01 09:00"));
    expect(await payer.subscription()).toMatchObject({ status: "cancelled", hasAccess: false });
    await payer.subscribe();
    expect(await payer.subscription()).toMatchObject({
      status: "active",
      paidThrough: eat("2027-06-01 09:00"),
    });
  });
});

it("renewals on both sides of local midnight, from two workers, charge once", async () => {
  bed.setNow(eat("2027-04-01 23:59"));
  await payer.subscribe();
  bed.setNow(eat("2027-05-01 23:59"));
  const afterMidnight = { ...bed.ctx, now: () => new Date(eat("2027-05-02 00:01")) };
  const workers = [bed.ctx, afterMidnight, bed.ctx, afterMidnight];
  await Promise.all(workers.map((ctx) => advance(ctx, payer.organizationId)));
  await advance(afterMidnight, payer.organizationId);
  expect(await payer.cardCharges()).toHaveLength(1);
  expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 23:59"));
});

it("a request that was sent before its twin was paid is not charged", async () => {
  const paymentMethodId = await payer.subscribe();
  const request = {
    payWith: { method: "saved_method", paymentMethodId },
    payFor: { purpose: "one_off", amount: 50_00 },
  };
  const caller = { ...payer.caller, receivedAt: bed.ctx.now() };
  bed.advance(20);
  const { payment } = await startPayment(bed.ctx, caller, request);
  await expect(startPayment(bed.ctx, caller, request)).rejects.toMatchObject({
    extras: { reference: payment.reference },
  });
  await startPayment(bed.ctx, { ...caller, receivedAt: bed.ctx.now() }, request);
  expect(await payer.cardCharges()).toHaveLength(2);
});

it("a charge that cannot be settled for a fault of ours is pending, and is settled later", async () => {
  const paymentMethodId = await payer.subscribe();
  await bed.ctx.pool.query("ALTER TABLE invoices ADD CONSTRAINT broken CHECK (false) NOT VALID");
  const reply = await payer.call("pay", { method: "saved_method", paymentMethodId, amount: 50 });
  await bed.ctx.pool.query("ALTER TABLE invoices DROP CONSTRAINT broken");
  expect(reply).toMatchObject({ status: 409, code: "payment_pending" });
  await reconcile(bed.ctx, reply.reference);
  expect((await payer.stored(reply.reference)).status).toBe("paid");
});

it("a renewal charge that never reached the gateway costs no try", async () => {
  await payer.subscribe();
  bed.setNow(eat("2027-05-01 09:00"));
  await fault({ kind: "drop", times: 1 });
  await payer.catchUp();
  await followUntilResolved((await payer.subscription()).openPayments[0]);
  expect((await payer.subscription()).status).toBe("active");
  await payer.catchUp();
  expect(await payer.cardCharges()).toMatchObject([{ paid: true }]);
  expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
});

it("a card charge that a stale lookup called failed is still watched, and found paid", async () => {
  const paymentMethodId = await payer.subscribe();
  await fault({ kind: "error", when: "after", operation: "charge_authorization" });
  await fault({ kind: "stale", status: "failed", times: 1 });
  const { reference } = await payer.call("pay", {
    method: "saved_method",
    paymentMethodId,
    amount: 50,
  });
  bed.setNow(await reconcile(bed.ctx, reference));
  expect((await payer.stored(reference)).status).toBe("failed");
  await reconcile(bed.ctx, reference);
  expect((await payer.stored(reference)).status).toBe("paid");
});
