import { createHmac } from "node:crypto";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { handleApi } from "@/lib/api";
import { checkoutReplyFor } from "@/lib/api/maya/checkout";
import { verifyCheckout } from "@/lib/api/maya/verify";
import { applyWebhook } from "@/lib/billing/reconciliation/apply-webhook";
import { checkPayment, reconcile } from "@/lib/billing/reconciliation/check-payment";
import { sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { refundPayment } from "@/lib/billing/refunds/request";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, PHONE, terms } from "@/test/support/payer";
import { startPayment } from "@/test/support/start-payment";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const [MINUTE, DAY] = [60_000, 86_400_000];

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;
const fault = (fault) => bed.sandbox.addFault({ email: payer.email, times: 1, ...fault });
const topUp = () => payer.payByCard({ amount: 1000, metadata: { type: "credit_topup" } });
const credit = async () => (await payer.subscription()).creditBalance;
const flags = async (reference) =>
  (await bed.ctx.db.flag.findMany({ where: { reference } })).map(({ kind }) => kind);

/** Delivers the held webhooks of one event. Gives when each wants another try. */
async function deliver(reference, event) {
  for (const { url, headers, body } of await bed.sandbox.takeWebhooks({ reference, event })) {
    await handleApi(bed.ctx, new Request(url, { method: "POST", headers, body }));
  }
  const stored = await bed.ctx.db.inboundWebhook.findMany({
    where: { appliedAt: null, hint: { path: ["reference"], equals: reference } },
  });
  return Promise.all(stored.map(({ key }) => applyWebhook(bed.ctx, key)));
}

beforeAll(async () => {
  bed = await createTestBed();
  await bed.sandbox.addFault({ kind: "webhook_hold" });
});
beforeEach(async () => {
  bed.setNow(eat("2097-04-01 09:00"));
  await bed.ctx.db.gatewayPace.deleteMany();
  payer = await bedPayer(bed);
});
afterAll(() => closeAudited(bed));

it("the sweep books a chargeback on an old payment, once, though no webhook came", async () => {
  const reference = await topUp();
  bed.advance(40 * DAY);
  await bed.sandbox.openDispute({ reference, amountMinor: 400_00 });
  await sweepPayments(bed.ctx);
  expect([await flags(reference), await credit()]).toEqual([["dispute"], 1000]);

  await bed.sandbox.resolveDispute({ reference, resolution: "merchant-accepted" });
  bed.advance(20 * DAY);
  await sweepPayments(bed.ctx);
  await sweepPayments(bed.ctx);
  expect(await credit()).toBe(600);
});

it("the operator is told when a refund and a chargeback give back more than was paid", async () => {
  const reference = await topUp();
  await bed.sandbox.openDispute({ reference });
  await bed.sandbox.dashboardRefund({ reference, finish: true });
  await checkRefunds(bed.ctx, reference);
  expect(await flags(reference)).toEqual([]);

  await bed.sandbox.resolveDispute({ reference, resolution: "merchant-accepted" });
  await deliver(reference, "charge.dispute.resolve");
  expect(await flags(reference)).toContain("refund_unbooked");
});

it("a goodwill refund that ended the subscription and then fails gives the time back as credit", async () => {
  const reference = await payer.payByCard({ metadata: terms("core", 10) });
  bed.advance(15 * DAY);
  await refundPayment(bed.ctx, {
    reference,
    amount: 300_00,
    goodwill: true,
    endSubscription: true,
  });
  expect(await credit()).toBe(200);

  await bed.sandbox.advanceRefund({ reference, status: "failed" });
  await checkRefunds(bed.ctx, reference);
  expect(await credit()).toBe(500);
});

it("an unanswered refund and a dashboard refund of the same amount are both booked", async () => {
  const reference = await topUp();
  await bed.sandbox.dashboardRefund({ reference, amountMinor: 300_00, finish: true });
  await fault({ kind: "drop", when: "after", operation: "refund" });
  await refundPayment(bed.ctx, { reference, amount: 300_00 });
  await deliver(reference, "refund.processed");

  bed.advance(10 * MINUTE);
  await bed.sandbox.shiftClock();
  await checkRefunds(bed.ctx, reference);
  expect(await credit()).toBe(400);
});

it("a change that is paid weeks after it was priced goes to credit", async () => {
  const paymentMethodId = await payer.subscribe();
  await bed.sandbox.setCard({ email: payer.email, behavior: "challenge" });
  const yearly = { newPlan: "core", newSeats: 10, newCycle: "yearly", paymentMethodId };
  const { reference } = await payer.call("upgrade", yearly);

  bed.advance(25 * DAY);
  await bed.sandbox.payCheckout({ checkout: reference, late: true });
  await checkPayment(bed.ctx, await payer.stored(reference), { type: "system" });
  expect(await payer.subscription()).toMatchObject({
    billingCycle: "monthly",
    creditBalance: 9000,
  });
});

it("a webhook that is ahead of the gateway's lookup is aged by the app's own clock", async () => {
  const { reference } = await payer.call("pay", { method: "card", amount: 50 });
  await bed.sandbox.payCheckout({ checkout: reference });
  await fault({ kind: "stale" });
  expect(await deliver(reference, "charge.success")).toEqual([new Date(+bed.ctx.now() + 2000)]);
});

async function mayaCheckout() {
  const { caller } = await bed.createOrg({ currency: "PHP" });
  const payFor = { purpose: "purchase", terms: { plan: "pro", seats: 1, cycle: "monthly" } };
  const { payment } = await startPayment(bed.ctx, caller, { payWith: { method: "card" }, payFor });
  return { ...payment, caller };
}

async function subscribeByMpesa() {
  await fault({ kind: "instant_success" });
  const purchase = { method: "mobile_money", phone: PHONE, metadata: terms("core", 10) };
  await reconcile(bed.ctx, (await payer.call("pay", purchase)).reference);
}

it("the operator is not told of one throttled retry, though the renewal is a day old", async () => {
  await payer.subscribe();
  for (const [day, spoil] of [
    ["05-01", { kind: "decline", code: "insufficient_funds" }],
    ["05-02", { kind: "throttle", seconds: 1 }],
  ]) {
    bed.setNow(eat(`2097-${day} 09:00`));
    await fault(spoil);
    await payer.catchUp();
  }
  const where = { organizationId: payer.organizationId };
  expect(await bed.ctx.db.payment.count({ where: { ...where, status: "unsent" } })).toBe(1);
  expect(
    await bed.ctx.db.flag.count({
      where: { kind: "gateway_trouble", message: { contains: "busy" } },
    }),
  ).toBe(0);
});

it("nor of one throttled prompt, when earlier ones went out", async () => {
  await subscribeByMpesa();
  const where = { organizationId: payer.organizationId };
  for (const [time, throttled] of [
    ["05-01 09:00", true],
    ["05-01 09:10", false],
    ["05-02 09:30", true],
  ]) {
    bed.setNow(eat(`2097-${time}`));
    if (throttled) await fault({ kind: "throttle", seconds: 1 });
    await payer.catchUp();
    bed.advance(6 * MINUTE);
    const prompt = await bed.ctx.db.payment.findFirst({ where: { ...where, status: "pending" } });
    if (prompt) await reconcile(bed.ctx, prompt.reference);
  }
  const tries = await bed.ctx.db.payment.findMany({ where, orderBy: { id: "asc" } });
  expect(tries.map(({ status }) => status)).toEqual(["paid", "unsent", "failed", "unsent"]);
  expect(
    await bed.ctx.db.flag.count({
      where: { kind: "gateway_trouble", message: { contains: "busy" } },
    }),
  ).toBe(0);
});

it("a second refund whose event reads just like the first is not taken for a repeat", async () => {
  const reference = await topUp();
  const data = {
    status: "processed",
    transaction_reference: reference,
    refund_reference: null,
    amount: "10000",
  };
  const body = JSON.stringify({ event: "refund.processed", data });
  const signature = createHmac("sha512", bed.ctx.settings.paystack.secretKey)
    .update(body)
    .digest("hex");
  const headers = { "x-paystack-signature": signature };
  for (let refund = 0; refund < 2; refund++) {
    await handleApi(
      bed.ctx,
      new Request("http://localhost/v1/webhooks/paystack", { method: "POST", headers, body }),
    );
    expect(await deliver(reference, "none")).toEqual([null]);
  }
});

it("a list that Paystack fails to give does not stop the sweep of Maya", async () => {
  const { reference, gatewayId } = await mayaCheckout();
  await bed.sandbox.payCheckout({ checkout: gatewayId });
  await bed.sandbox.addFault({ kind: "error", operation: "list_transactions", times: 1 });
  await expect(sweepPayments(bed.ctx)).rejects.toThrow("Paystack gave no list");
  expect((await payer.stored(reference)).status).toBe("paid");
});

it("a Maya payment that was voided does not verify as paid", async () => {
  const { caller, gatewayId } = await mayaCheckout();
  await bed.sandbox.payCheckout({ checkout: gatewayId });
  await bed.sandbox.dashboardRefund({ reference: gatewayId });
  await expect(verifyCheckout(bed.ctx, caller, gatewayId)).rejects.toMatchObject({
    code: "checkout_refunded",
  });
});

it("a checkout that is paid just after its deadline is found with no webhook", async () => {
  const { reference } = await payer.call("pay", { method: "card", amount: 50 });
  bed.advance(DAY);
  bed.setNow(await reconcile(bed.ctx, reference));
  expect((await payer.stored(reference)).status).toBe("failed");
  await bed.sandbox.payCheckout({ checkout: reference });
  await reconcile(bed.ctx, reference);
  expect((await payer.stored(reference)).status).toBe("paid");
});

it("the operator is told of a refund that stays pending for two weeks", async () => {
  await bed.sandbox.configure({ refundSeconds: 0 });
  const reference = await topUp();
  await refundPayment(bed.ctx, { reference });
  for (const [days, raised] of [
    [13, []],
    [1, ["gateway_silent"]],
  ]) {
    bed.advance(days * DAY);
    await checkRefunds(bed.ctx, reference);
    expect(await flags(reference)).toEqual(raised);
  }
});

it("a retry for a paid Maya checkout whose address was never stored is not told to try again", async () => {
  const { gatewayId, reference } = await mayaCheckout();
  await bed.ctx.db.payment.update({
    where: { reference },
    data: { checkoutUrl: null, gatewayId: null },
  });
  await bed.sandbox.payCheckout({ checkout: gatewayId });
  await reconcile(bed.ctx, reference);
  const paid = await payer.stored(reference);
  expect(paid.status).toBe("paid");
  expect(() => checkoutReplyFor(paid)).toThrow("Do not pay again");
});
