import { randomUUID } from "node:crypto";
import { afterAll, assert, describe, expect, it } from "vitest";
import { createGateways } from "@/lib/gateways";
import type { Gateway, WebhookHint } from "@/lib/gateways/gateway";
import { newId } from "@/lib/platform/ids";
import { readSettings } from "@/lib/platform/settings";
import { addDays } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { type FaultInput, sandboxControl } from "@/sandbox/control";
import { startSandbox } from "@/sandbox/server";

// The clients and the sandbox share no code, so each checks the other's reading of the vendors' docs.

// A fixed time, so that no run straddles midnight in Manila.
const NOW = new Date("2026-04-01T06:00:00Z");
const sandbox = await startSandbox({ now: () => NOW });
const control = sandboxControl(sandbox.url);
afterAll(() => sandbox.close());

// Webhooks are held and taken by the tests, so none is ever sent to this address.
await control.configure({ appUrl: sandbox.url });
await control.addFault({ kind: "webhook_hold", times: 100_000 });

function connect(changes: Record<string, string> = {}) {
  const settings = readSettings({
    DATABASE_URL: "postgres://127.0.0.1/unused",
    NEXTAUTH_SECRET: "a".repeat(64),
    ENCRYPTION_KEY: "b".repeat(64),
    ...sandbox.env,
    ...changes,
  });
  const { paystack, maya } = createGateways(settings);
  return { KES: paystack, PHP: maya } as Record<Currency, Required<Gateway>>;
}
const gateways = connect();
const { KES: paystack, PHP: maya } = gateways;

const newPayment = (currency: Currency) => ({
  reference: `NI-${randomUUID()}`,
  gatewayId: null,
  amount: currency === "KES" ? 100_000 : 2_997,
  currency,
  email: `${randomUUID()}@example.com`,
  description: "3 seats",
  returnUrl: `${sandbox.url}/billing`,
  phone: "254710000000",
});
type Payment = ReturnType<typeof newPayment>;

/** The reference that the gateway knows a payment by. Maya's has no room for the prefix. */
const theirs = ({ reference, currency }: Pick<Payment, "reference" | "currency">) =>
  currency === "PHP" ? reference.slice("NI-".length) : reference;

async function openCheckout(currency: Currency) {
  const payment = newPayment(currency);
  const opened = await gateways[currency].openCheckout(payment);
  assert(opened.outcome === "pending" && opened.url, JSON.stringify(opened));
  return { ...payment, gatewayId: opened.gatewayId ?? null, checkout: opened.url };
}

async function pay(currency: Currency, options = {}) {
  const { checkout, ...payment } = await openCheckout(currency);
  await control.payCheckout({ checkout, ...options });
  const paid = await gateways[currency].lookUp(payment);
  assert(paid.outcome === "paid", JSON.stringify(paid));
  return { ...payment, gatewayId: paid.gatewayId, paid };
}

/** A new payment, to be charged to a card that was saved by an earlier one. */
async function onSavedCard() {
  const { method } = (await pay("KES")).paid;
  assert(method?.channel === "card");
  return { ...newPayment("KES"), email: method.email, token: method.token };
}

function refund(
  payment: Parameters<Gateway["refund"]>[0]["payment"],
  amount: number,
  refundId = newId("re"),
) {
  return gateways[payment.currency].refund({ refundId, payment, amount, reason: "Asked for" });
}

async function takeHints(payment: Pick<Payment, "reference" | "currency">) {
  const webhooks = await control.takeWebhooks({ reference: theirs(payment) });
  return webhooks.map(({ body, headers }): WebhookHint => {
    const read = (text: string) =>
      gateways[payment.currency].readWebhook(Buffer.from(text), new Headers(headers), NOW);
    expect(read(body.replace(/"amount"/, '"amounts"')).verdict).toBe("bad_signature");
    const reading = read(body);
    assert(reading.verdict === "accepted", JSON.stringify(reading));
    return reading.hint;
  });
}

describe.each(["KES", "PHP"] as const)("the %s gateway", (currency) => {
  const gateway = gateways[currency];

  it("follows a checkout from unknown to pending to paid", async () => {
    expect(await gateway.lookUp(newPayment(currency))).toEqual({ outcome: "not_found" });
    const payment = await openCheckout(currency);
    const { reference, amount, checkout } = payment;
    expect(await gateway.lookUp(payment)).toMatchObject({ outcome: "pending" });

    await control.payCheckout({ checkout });
    const paid = await gateway.lookUp(payment);
    expect(paid).toMatchObject({ outcome: "paid", reference, amount, currency, reversed: false });
    expect(paid).toHaveProperty("methodLabel", expect.stringMatching(/^\w+ ending \d{4}$/));
    expect(await gateway.lookUp({ reference, gatewayId: null })).toEqual(paid);
    expect(await gateway.listRefunds(payment)).toEqual({ outcome: "ok", value: [] });
    expect(await takeHints(payment)).toMatchObject([
      { about: "payment", reference, claimsPaid: true },
    ]);
  });

  it("gives back the metadata and the time of payment", async () => {
    const payment = { ...newPayment(currency), metadata: { order: "a=1&b=é" } };
    await gateway.openCheckout(payment);
    await control.payCheckout({ checkout: theirs(payment) });
    expect(await gateway.lookUp(payment)).toMatchObject({
      metadata: payment.metadata,
      paidAt: NOW,
      fee: currency === "KES" ? 1_500 : null,
    });
  });

  it.each([
    ["deactivated", "Integration has been deactivated", "PY0019"],
    ["invalid_merchant", "Invalid Merchant Selected", "PY0019"],
    ["unlisted_ip", "IP address", "PY0019"],
    ["currency", "Currency not supported by merchant", "Access to this resource is denied"],
    ["bad_key", "Invalid key", "K003"],
  ] as const)("keeps the reason when the merchant is refused: %s", async (reason, KES, PHP) => {
    const payment = newPayment(currency);
    await control.addFault({ kind: "refuse_merchant", reason, email: payment.email });
    expect(await gateway.openCheckout(payment)).toEqual({
      outcome: "unavailable",
      reason: expect.stringContaining({ KES, PHP }[currency]),
    });
  });

  it("reads a declined checkout", async () => {
    const payment = await openCheckout(currency);
    await control.failCheckout({ checkout: payment.checkout });
    expect(await gateway.lookUp(payment)).toMatchObject({ outcome: "declined", code: "declined" });
  });

  it("reports an underpayment as what was really paid", async () => {
    expect((await pay(currency, { amountMinor: 500 })).paid.amount).toBe(500);
  });

  it("is unavailable with the wrong key", async () => {
    const stranger = connect({ PAYSTACK_SECRET_KEY: "sk_test_wrong", MAYA_SECRET_KEY: "sk-wrong" });
    expect(await stranger[currency].lookUp(newPayment(currency))).toMatchObject({
      outcome: "unavailable",
    });
  });

  it.each<[FaultInput, object, string]>([
    [{ kind: "error", when: "before" }, { outcome: "unknown" }, "not_found"],
    [{ kind: "error", when: "after" }, { outcome: "unknown" }, "pending"],
    [{ kind: "drop", when: "after" }, { outcome: "unknown" }, "pending"],
    [{ kind: "garbage", when: "after" }, { outcome: "unknown" }, "pending"],
    [
      { kind: "throttle", seconds: 7 },
      { outcome: "unavailable", retryAfterMs: expect.any(Number) },
      "not_found",
    ],
  ])("finds out what happened after %o", async (fault, answer, found) => {
    const payment = newPayment(currency);
    await control.addFault({ ...fault, reference: theirs(payment), times: 1 });
    expect(await gateway.openCheckout(payment)).toMatchObject(answer);
    expect(await gateway.lookUp(payment)).toMatchObject({ outcome: found });
  });

  it("finds a refund whose reply was lost, and is refused more than is left", async () => {
    const payment = await pay(currency);
    const reference = theirs(payment);
    await control.agePayment({ reference, days: 2 });
    await control.addFault({
      kind: "drop",
      when: "after",
      operation: "refund",
      reference,
      times: 1,
    });
    const refundId = newId("re");
    expect(await refund(payment, 1_100, refundId)).toMatchObject({ outcome: "unknown" });
    expect(await gateway.listRefunds({ ...payment, gatewayId: null })).toMatchObject({
      value: [{ refundId, amount: 1_100 }],
    });
    expect(await gateway.lookUp(payment)).toMatchObject({ outcome: "paid", reversed: true });
    expect(await refund(payment, payment.amount)).toMatchObject({ outcome: "refused" });
  });
});

describe("Paystack", () => {
  it("gives one card one fingerprint, and saves none that is for one use", async () => {
    const card = "4084084084084081";
    const [first, second] = [await pay("KES", { card }), await pay("KES", { card })];
    assert(first.paid.method?.channel === "card");
    expect(first.paid.method).toMatchObject({ brand: "visa", last4: "4081", email: first.email });
    expect(second.paid.method).toMatchObject({ fingerprint: first.paid.method.fingerprint });
    expect((await pay("KES", { reusable: false })).paid.method).toBeNull();
  });

  it("leaves out fees that are passed on", async () => {
    expect((await pay("KES", { passFees: true })).paid.amount).toBe(100_000);
    const payment = await onSavedCard();
    await control.addFault({ kind: "pass_fees", reference: payment.reference });
    expect(await paystack.chargeCard(payment)).toMatchObject({ outcome: "paid", amount: 100_000 });
  });

  it("charges a saved card once under one reference", async () => {
    const payment = await onSavedCard();
    const paid = await paystack.chargeCard(payment);
    expect(paid).toMatchObject({ outcome: "paid", amount: 100_000 });
    expect(await paystack.chargeCard(payment)).toMatchObject({
      outcome: "unknown",
      duplicate: true,
    });
    // Only a lookup says when it was paid.
    expect(await paystack.lookUp(payment)).toEqual({ ...paid, paidAt: NOW });
  });

  it.each([
    ["insufficient_funds", 200, false],
    ["insufficient_funds", 400, false],
    ["expired_card", 200, true],
    ["pickup_stolen_card", 400, true],
    ["account_closed", 200, true],
    ["pickup_card", 200, true],
    ["pickup_card_special", 200, true],
    ["invalid_account_number", 200, true],
    ["no_such_issuer", 200, true],
    ["no_card_record", 200, true],
    ["hard_capture", 200, true],
    ["card_replaced", 200, true],
  ] as const)("reads %s on a %i", async (code, httpStatus, hard) => {
    const payment = await onSavedCard();
    await control.setCard({ email: payment.email, behavior: "decline", code, httpStatus });
    expect(await paystack.chargeCard(payment)).toMatchObject({ outcome: "declined", hard });
    expect(await paystack.lookUp(payment)).toMatchObject({ outcome: "declined", hard });
  });

  it("passes on the bank's challenge", async () => {
    const payment = await onSavedCard();
    await control.setCard({ email: payment.email, behavior: "challenge" });
    const challenged = await paystack.chargeCard(payment);
    assert(challenged.outcome === "pending" && challenged.url);
    expect(await paystack.lookUp(payment)).toMatchObject({ outcome: "pending" });
    await control.payCheckout({ checkout: challenged.url });
    expect(await paystack.lookUp(payment)).toMatchObject({ outcome: "paid" });
  });

  it("cannot charge a card under another email, or once it is forgotten", async () => {
    const payment = await onSavedCard();
    const dead = { outcome: "declined", hard: true };
    expect(await paystack.chargeCard({ ...payment, email: "b@example.com" })).toMatchObject(dead);
    for (const token of [payment.token, payment.token, "AUTH_never"]) {
      expect(await paystack.forgetCard(token)).toEqual({ outcome: "ok", value: null });
    }
    expect(await paystack.chargeCard(payment)).toMatchObject(dead);
  });

  it.each([
    [
      "approvePrompt",
      { outcome: "paid", method: { channel: "mobile_money", phone: "254710000000" } },
    ],
    ["declinePrompt", { outcome: "declined", hard: false }],
    ["expirePrompt", { outcome: "declined", hard: false }],
  ] as const)("follows a prompt through %s", async (command, expected) => {
    const payment = newPayment("KES");
    expect(await paystack.sendPrompt(payment)).toEqual({ outcome: "pending" });
    expect(await paystack.lookUp(payment)).toMatchObject({ outcome: "pending" });
    await control[command]({ reference: payment.reference });
    expect(await paystack.lookUp(payment)).toMatchObject(expected);
  });

  it.each([
    ["cancelled", "cancelled"],
    ["wrong_pin", "wrong_pin"],
    ["insufficient_funds", "insufficient_funds"],
    ["over_limit", "over_limit"],
    ["unreachable", "no_answer"],
    ["busy", "phone_busy"],
    ["mpesa_down", "service_down"],
  ] as const)("puts a prompt that ends as %s down to %s", async (reason, cause) => {
    const payment = newPayment("KES");
    await paystack.sendPrompt(payment);
    await control.declinePrompt({ reference: payment.reference, reason });
    expect(await paystack.lookUp(payment)).toMatchObject({ cause });
  });

  it("gives M-Pesa's receipt and the metadata in the list too", async () => {
    const payment = { ...newPayment("KES"), metadata: { order: "7" } };
    await paystack.sendPrompt(payment);
    await control.approvePrompt({ reference: payment.reference, receiptNumber: "TD14AB56CD" });
    const page = await paystack.listPaid({ from: addDays(NOW, -1), to: addDays(NOW, 1) }, null);
    assert(page.outcome === "ok");
    expect(page.value.payments[0]).toMatchObject({
      receiptNumber: "TD14AB56CD",
      metadata: { order: "7" },
    });
  });

  it.each(["api_error", "processor_error"] as const)(
    "does not take a 400 of type %s to mean that nothing happened",
    async (type) => {
      const [prompt, card, paid] = [newPayment("KES"), await onSavedCard(), await pay("KES")];
      for (const { reference } of [prompt, card, paid]) {
        await control.addFault({ kind: "error", status: 400, when: "after", type, reference });
      }
      expect([
        await paystack.sendPrompt(prompt),
        await paystack.chargeCard(card),
        await refund(paid, 500),
      ]).toMatchObject(Array(3).fill({ outcome: "unknown" }));
    },
  );

  it("puts a card's rest after ten failures down to the payer", async () => {
    const payment = await onSavedCard();
    await control.setCard({ email: payment.email, behavior: "too_many_failures" });
    expect(await paystack.chargeCard(payment)).toMatchObject({
      outcome: "refused",
      aboutPayer: true,
    });
  });

  it("gives each round of a dispute its deadline and its key, and sees it archived", async () => {
    const { reference } = await pay("KES");
    await control.openDispute({ reference });
    await control.resolveDispute({ reference, resolution: "declined" });
    await control.reopenDispute({ reference });
    await control.resolveDispute({ reference, resolution: "declined" });
    const [, ...readings] = (await control.takeWebhooks({ reference })).map(({ body, headers }) =>
      paystack.readWebhook(Buffer.from(body), new Headers(headers), NOW),
    );
    expect(readings.map(({ hint }) => [hint.dispute.status, hint.dispute.dueAt])).toEqual([
      ["open", "2026-04-03T06:00:00.000Z"],
      ["won", "2026-04-03T06:00:00.000Z"],
      ["reopened", "2026-04-02T06:00:00.000Z"],
      ["won", "2026-04-02T06:00:00.000Z"],
    ]);
    expect(new Set(readings.map(({ key }) => key)).size).toBe(4);

    await control.archiveDispute({ reference });
    const page = await paystack.listDisputes({ from: addDays(NOW, -1), to: addDays(NOW, 1) }, null);
    assert(page.outcome === "ok");
    expect(page.value.disputes[0]).toMatchObject({ reference, dispute: { status: "archived" } });
  });

  it("reads a prompt that is declined at once", async () => {
    const payment = newPayment("KES");
    await control.addFault({ kind: "decline", httpStatus: 400, reference: payment.reference });
    expect(await paystack.sendPrompt(payment)).toMatchObject({ outcome: "declined" });
  });

  it.each(["legacy", "timestamped", "both"] as const)(
    "accepts the %s signature",
    async (paystackSignature) => {
      await control.configure({ paystackSignature });
      expect(await takeHints(await pay("KES"))).toHaveLength(1);
    },
  );

  it("knows a refund by one id in its reply, its webhook and the list", async () => {
    const payment = await pay("KES");
    const sent = await refund(payment, 40_000);
    assert(sent.outcome === "ok");
    expect(sent.value).toMatchObject({ amount: 40_000, status: "pending" });
    await control.advanceRefund({ reference: payment.reference, status: "processed" });

    const { gatewayId } = sent.value;
    expect((await takeHints(payment)).at(-1)).toMatchObject({
      about: "refund",
      reference: payment.reference,
      refund: { gatewayId, amount: 40_000, status: "processed" },
    });
    await control.dashboardRefund({ reference: payment.reference, amountMinor: 500, finish: true });
    const listed = await paystack.listRefunds(payment);
    assert(listed.outcome === "ok");
    expect(listed.value.toSorted((a, b) => a.amount - b.amount)).toMatchObject([
      { refundId: null, amount: 500, status: "processed" },
      { ...sent.value, status: "processed" },
    ]);
  });

  it.each([
    ["declined", "won"],
    ["merchant-accepted", "lost"],
    ["auto-accepted", "lost"],
  ] as const)("reads a dispute that is %s as %s", async (resolution, status) => {
    const payment = await pay("KES");
    await control.openDispute({ reference: payment.reference, amountMinor: 30_000 });
    await control.resolveDispute({ reference: payment.reference, resolution });
    expect((await takeHints(payment)).filter(({ about }) => about === "dispute")).toMatchObject([
      { dispute: { status: "open", amount: 30_000 } },
      { dispute: { status } },
    ]);
  });

  it("lists every paid payment of a span, over several pages", async () => {
    const { email, token } = await onSavedCard();
    const payments = Array.from({ length: 105 }, () => ({ ...newPayment("KES"), email, token }));
    for (const payment of payments) await paystack.chargeCard(payment);
    const [unpaid, old] = [await openCheckout("KES"), await pay("KES")];
    await control.agePayment({ reference: old.reference, days: 3 });

    const span = { from: addDays(NOW, -1), to: addDays(NOW, 1) };
    const listed: string[] = [];
    let cursor: string | null = null;
    do {
      const page = await paystack.listPaid(span, cursor);
      assert(page.outcome === "ok");
      listed.push(...page.value.payments.map(({ reference }) => reference));
      cursor = page.value.next;
    } while (cursor);
    expect(listed).toEqual(expect.arrayContaining(payments.map(({ reference }) => reference)));
    expect(listed).not.toContain(unpaid.reference);
    expect(listed).not.toContain(old.reference);
  });
});

describe("Maya", () => {
  it.each([
    ["cancelCheckout", "cancelled"],
    ["expireCheckout", "expired"],
  ] as const)("reads %s", async (command, code) => {
    const payment = await openCheckout("PHP");
    await control[command]({ checkout: payment.checkout });
    expect(await maya.lookUp(payment)).toMatchObject({ outcome: "declined", code });
    expect(await takeHints(payment)).toEqual([
      {
        about: "payment",
        reference: payment.reference,
        gatewayId: payment.gatewayId,
        claimsPaid: false,
      },
    ]);
  });

  it("on the day, explains why not a part, and voids the whole", async () => {
    const payment = await pay("PHP");
    expect(await refund(payment, 999)).toEqual({
      outcome: "refused",
      reason: expect.stringContaining("after midnight"),
    });
    const voided = await refund(payment, 2_997);
    assert(voided.outcome === "ok");
    expect(voided.value).toMatchObject({ amount: 2_997, status: "processed" });
    expect(await maya.listRefunds(payment)).toMatchObject({
      value: [{ gatewayId: voided.value.gatewayId, amount: 2_997, status: "processed" }],
    });
    expect(await maya.lookUp(payment)).toMatchObject({ outcome: "paid", reversed: true });
  });

  it.each(
    "0001 0013 0014 0015 0016 0040 0041 0059 0060 0066 0067 0069 0122 0143 0144 9999".split(" "),
  )("finds a refund that went through behind a 400 with PY%s", async (digits) => {
    const payment = await pay("PHP");
    const reference = theirs(payment);
    await control.agePayment({ reference, days: 2 });
    const fault = { kind: "error", status: 400, when: "after", operation: "refund" } as const;
    await control.addFault({ ...fault, code: `PY${digits}`, reference });
    const refundId = newId("re");
    expect(await refund(payment, 500, refundId)).toMatchObject({ outcome: "unknown" });
    expect(await maya.listRefunds(payment)).toMatchObject({ value: [{ refundId, amount: 500 }] });
  });

  it.each([
    ["do_not_honor", "bank_refused"],
    ["authentication", "not_confirmed"],
    ["system_malfunction", "service_down"],
  ] as const)("puts a checkout that fails with %s down to %s", async (code, cause) => {
    const payment = await openCheckout("PHP");
    await control.failCheckout({ checkout: payment.checkout, code });
    expect(await maya.lookUp(payment)).toMatchObject({ cause });
  });

  it("refunds the whole on a later day", async () => {
    const payment = await pay("PHP");
    await control.agePayment({ reference: theirs(payment), days: 2 });
    const refunded = await refund(payment, 2_997);
    assert(refunded.outcome === "ok");
    expect(refunded.value).toMatchObject({ amount: 2_997, status: "processed" });
    expect(await maya.listRefunds(payment)).toEqual({ outcome: "ok", value: [refunded.value] });
  });
});
