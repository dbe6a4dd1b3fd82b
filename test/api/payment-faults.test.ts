import { createHmac } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { audit } from "@/lib/reports/audit/audit";
import { sharedApp } from "@/test/support/app";
import {
  cardSubscriber,
  eat,
  newPayer,
  payerFor,
  PHONE,
  target,
  terms,
} from "@/test/support/payer";

const app = sharedApp();
const { sandbox } = app;
const CORE = terms("core", 10);
const times = (count, send) => Promise.all(Array.from({ length: count }, send));
const renewEarly = (payer) => ({
  method: "saved_method",
  paymentMethodId: payer.cardId,
  metadata: CORE,
});
const startCheckout = async (payer) =>
  (await payer.post("pay", { method: "card", metadata: CORE })).body.reference;

function postWebhook(body, key = app.env.PAYSTACK_SECRET_KEY) {
  const signature = createHmac("sha512", key).update(body).digest("hex");
  return app.client().post("/v1/webhooks/paystack", body, { "x-paystack-signature": signature });
}

afterAll(async () => expect((await audit(app.ctx)).balanced).toBe(true));

describe.concurrent("a saved-card charge", () => {
  it("that timed out but succeeded holds up a second try, and is charged once", async () => {
    const payer = await cardSubscriber(app);
    await payer.fault({ kind: "webhook_drop" });
    await payer.fault({ kind: "error", operation: "verify" });
    await payer.fault({ kind: "hang", when: "after", operation: "charge_authorization", times: 1 });

    const first = await payer.post("pay", renewEarly(payer));
    expect(first).toMatchObject({ status: 409, body: { code: "payment_pending" } });
    const { reference } = first.body;
    expect(await payer.post("pay", renewEarly(payer))).toMatchObject({
      status: 409,
      body: { reference },
    });

    await payer.clearFaults();
    await payer.reaches(reference, "paid");
    expect(await payer.charged()).toEqual([1000, 1000]);
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
  });

  it.each(["error", "garbage", "drop"])("answered by %s is unknown, never failed", async (kind) => {
    const payer = await cardSubscriber(app);
    await payer.fault({ kind: "webhook_drop" });
    await payer.fault({ kind, when: "after", operation: "charge_authorization", times: 1 });
    const { body } = await payer.post("pay", renewEarly(payer));
    await payer.reaches(body.reference, "paid");
    expect(await payer.events()).not.toContain("payment.failed");
  });

  it("that is throttled is a 502, and blocks nothing", async () => {
    const payer = await cardSubscriber(app);
    await payer.fault({
      kind: "throttle",
      seconds: 1,
      operation: "charge_authorization",
      times: 1,
    });
    expect(await payer.post("pay", renewEarly(payer))).toMatchObject({
      status: 502,
      body: { code: "gateway_error" },
    });
    expect((await payer.post("pay", renewEarly(payer))).status).toBe(200);
    expect(await payer.charged()).toEqual([1000, 1000]);
  });

  it("that the bank challenges gives the address, and is applied once confirmed", async () => {
    const payer = await cardSubscriber(app);
    await payer.card("challenge");
    const { status, body } = await payer.post("upgrade", {
      ...target("growth", 20),
      paymentMethodId: payer.cardId,
    });
    expect([status, body.code]).toEqual([409, "payment_pending"]);
    expect((await payer.subscription()).plan).toBe("core");
    await sandbox.payCheckout({ checkout: body.checkoutUrl });
    await payer.reaches(body.reference, "paid");
    expect((await payer.subscription()).plan).toBe("growth");
  });

  it("for a change goes to credit if the subscription changed meanwhile", async () => {
    const payer = await cardSubscriber(app);
    await payer.card("pending");
    const { body } = await payer.post("upgrade", {
      ...target("growth", 20),
      paymentMethodId: payer.cardId,
    });
    await payer.post("upgrade", target("core", 5));
    await sandbox.payCheckout({ checkout: body.reference });
    await payer.reaches(body.reference, "paid");
    expect(await payer.subscription()).toMatchObject({
      plan: "core",
      seats: 5,
      creditBalance: 500 + 2000,
    });
    expect(await payer.mails()).toEqual(["payment_credited", "receipt"]);
  });

  it.each([
    ["pay", renewEarly, 1000],
    ["upgrade", (payer) => ({ ...target("growth", 20), paymentMethodId: payer.cardId }), 2000],
  ])(
    "is made once for identical requests to %s that arrive together",
    async (path, body, amount) => {
      const payer = await cardSubscriber(app);
      await payer.fault({ kind: "delay", ms: 2000, operation: "charge_authorization" });
      const replies = await times(5, () => payer.post(path, body(payer)));
      expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409, 409]);
      expect(await payer.charged()).toEqual([1000, amount]);
    },
  );

  it("whose webhook comes before the reply is paid once", async () => {
    const payer = await cardSubscriber(app);
    await payer.fault({ kind: "webhook_first", times: 1 });
    const { status, body } = await payer.post("pay", renewEarly(payer));
    expect(status).toBe(200);
    expect(await payer.payment(body.reference)).toMatchObject({ status: "paid", invoices: [{}] });
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
  });
});

describe.concurrent("a checkout", () => {
  it("reads abandoned, is paid later with no webhook, and is found by the reconciler", async ({
    expect,
  }) => {
    const payer = await newPayer(app);
    await payer.fault({ kind: "webhook_drop" });
    const reference = await startCheckout(payer);
    expect((await payer.payment(reference)).status).toBe("pending");
    await sandbox.payCheckout({ checkout: reference });
    // Reading the subscription asks the gateway nothing.
    await expect.poll(async () => (await payer.subscription()).plan).toBe("core");
  });

  it("is applied once when ten deliveries race the browser's return", async () => {
    const payer = await newPayer(app, "2027-04-01 09:00");
    await payer.fault({ kind: "webhook_hold" });
    const reference = await startCheckout(payer);
    await sandbox.payCheckout({ checkout: reference });
    const [{ headers, body }] = await sandbox.takeWebhooks({ reference });
    const [deliveries] = await Promise.all([
      times(10, () => app.client().post("/v1/webhooks/paystack", body, headers)),
      times(3, () => payer.payment(reference)),
    ]);
    expect(deliveries.map(({ status }) => status)).toEqual(Array(10).fill(200));
    await payer.reaches(reference, "paid");
    expect(await payer.payment(reference)).toMatchObject({ invoices: [{}] });
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
    expect(await payer.mails()).toEqual(["receipt"]);
  });

  it("that was shown as failed still counts when it is paid", async () => {
    const payer = await newPayer(app);
    const reference = await startCheckout(payer);
    await sandbox.failCheckout({ checkout: reference });
    await payer.reaches(reference, "failed");
    await sandbox.payCheckout({ checkout: reference });
    await payer.reaches(reference, "paid");
    expect((await payer.subscription()).plan).toBe("core");
  });

  it.each([{ amountMinor: 999_00 }, { currency: "USD" }])(
    "paid with %j buys nothing and is flagged",
    async (wrong) => {
      const payer = await newPayer(app);
      const reference = await startCheckout(payer);
      await sandbox.payCheckout({ checkout: reference, ...wrong });
      await payer.reaches(reference, "failed");
      expect(await payer.subscription()).toMatchObject({ plan: "free", creditBalance: 0 });
      expect((await app.admin("audit")).stdout).toContain(reference);
    },
  );

  it("is accepted with the fee passed on", async () => {
    const payer = await newPayer(app);
    const reference = await payer.payByCard({ metadata: CORE }, { passFees: true });
    expect((await payer.charged())[0]).toBeGreaterThan(1000);
    expect(await payer.payment(reference)).toMatchObject({
      amount: 1000,
      appliedTo: "subscription",
    });
  });

  it("that does not open is a 502", async () => {
    const payer = await newPayer(app);
    await payer.fault({ kind: "error", operation: "initialize" });
    const { status, body } = await payer.post("pay", { method: "card", amount: 5 });
    expect([status, (await payer.payment(body.reference)).status]).toEqual([502, "failed"]);
  });
});

describe.concurrent("an M-Pesa prompt", () => {
  it("blocks a second to that number until it ends with a reason", async () => {
    const payer = await newPayer(app);
    const prompt = (phone) => payer.post("pay", { method: "mobile_money", phone, amount: 50 });
    const { reference } = (await prompt(PHONE)).body;
    expect(await prompt("+254712345678")).toMatchObject({
      status: 409,
      body: { code: "payment_pending", reference },
    });
    await payer.answerPrompt("expire");
    expect((await payer.payment(reference)).failureReason).toMatch(/not answered in time/);
    expect((await prompt(PHONE)).status).toBe(200);
    expect((await prompt("0722000000")).status).toBe(200);
  });
});

describe.concurrent("the webhook", () => {
  it("accepts a signed body with odd spacing and non-ASCII text", async ({ expect }) => {
    const payer = await newPayer(app);
    await payer.fault({ kind: "webhook_drop" });
    const reference = await startCheckout(payer);
    const { id } = await sandbox.payCheckout({ checkout: reference });
    const body = `{ "event" :\t"charge.success",\r\n "data": {"id": ${id}, "reference": "${reference}", "note": "Mũthoni – 你好 \\u00e9"} }\n`;
    expect((await postWebhook(body)).status).toBe(200);
    const stored = () => app.ctx.db.inboundWebhook.findFirst({ where: { key: { contains: id } } });
    await expect.poll(async () => (await stored())?.appliedAt).toBeInstanceOf(Date);
    expect((await payer.subscription()).plan).toBe("core");
  });

  it("buys nothing on its own word", async ({ expect }) => {
    const payer = await newPayer(app);
    const reference = await startCheckout(payer);
    const data = { id: reference, reference, status: "success", amount: 1000_00, currency: "KES" };
    await postWebhook(JSON.stringify({ event: "charge.success", data }));
    await expect.poll(() => sandbox.listCalls({ reference, operation: "verify" })).not.toEqual([]);
    expect((await payer.subscription()).plan).toBe("free");
  });

  it("answers 200 for what it does not know, and stores nothing with a bad signature", async () => {
    const event = (event, reference) =>
      JSON.stringify({ event, data: { id: reference, reference } });
    expect((await postWebhook(event("transfer.success", "T_1"))).status).toBe(200);
    expect((await postWebhook(event("charge.success", "not_ours"))).status).toBe(200);
    expect((await postWebhook(event("charge.success", "forged"), "sk_test_other")).status).toBe(
      401,
    );
    const count = (reference) =>
      app.ctx.db.inboundWebhook.count({
        where: { hint: { path: ["reference"], equals: reference } },
      });
    expect([await count("not_ours"), await count("forged")]).toEqual([1, 0]);
  });

  it("racing a cancellation and a renewal leaves a consistent state", async ({ expect }) => {
    const payer = await cardSubscriber(app);
    const reference = await startCheckout(payer);
    const [, ...replies] = await Promise.all([
      sandbox.payCheckout({ checkout: reference }),
      payer.post("cancel"),
      payer.post("test-clock", { now: eat("2027-05-01 09:00") }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([200, 200]);
    await payer.reaches(reference, "paid");
    await expect.poll(async () => (await payer.subscription()).openPayments).toEqual([]);

    // Whatever the order, each 1,000 is a month from 1 April or is credit.
    const { paidThrough, creditBalance } = await payer.subscription();
    const months = new Date(paidThrough).getUTCMonth() - 3;
    expect(months + creditBalance / 1000).toBe((await payer.charged()).length);
  });
});

describe.concurrent("saved methods", () => {
  it("hold a card once, however often it is entered", async () => {
    const payer = await cardSubscriber(app);
    await payer.payByCard({ amount: 5 });
    expect(await sandbox.listCards({ email: payer.email })).toHaveLength(2);
    expect(await payer.read("methods")).toMatchObject([{ id: payer.cardId, isDefault: true }]);
  });

  it("do not hold a card that cannot be charged again", async () => {
    const payer = await newPayer(app);
    await payer.payByCard({ amount: 5 }, { reusable: false });
    expect(await payer.read("methods")).toEqual([]);
  });

  it("charge a card under the address that it was saved with", async () => {
    const payer = await cardSubscriber(app);
    await payer.api.send("PUT", "/v1/billing/details", { billingEmail: `accounts.${payer.email}` });
    expect((await payer.post("pay", renewEarly(payer))).status).toBe(200);
    expect(await payer.charged()).toEqual([1000, 1000]);
  });

  it("remove a card here and at the gateway", async ({ expect }) => {
    const payer = await cardSubscriber(app);
    expect((await payer.api.delete(`/v1/billing/methods/${payer.cardId}`)).status).toBe(200);
    expect(await payer.read("methods")).toEqual([]);
    expect((await payer.post("pay", renewEarly(payer))).status).toBe(404);
    expect((await payer.subscription()).nextCharge.needsAction).toBe("no_method");
    await expect
      .poll(() => sandbox.listCards({ email: payer.email }))
      .toMatchObject([{ active: false }]);
  });

  it("and payments stay within their organization, even with one owner", async () => {
    const first = await cardSubscriber(app);
    const second = payerFor(app, await app.createOrg({ ownerEmail: first.email }));
    const [{ reference }] = await first.payments();
    expect((await second.subscription()).plan).toBe("free");
    for (const reply of [
      await second.post("pay", renewEarly(first)),
      await second.post(`methods/${first.cardId}/default`),
      await second.api.delete(`/v1/billing/methods/${first.cardId}`),
      await second.api.get(`/v1/billing/payments/${reference}`),
    ]) {
      expect(reply.status).toBe(404);
    }
    expect(await first.charged()).toEqual([1000]);
  });
});

describe.concurrent("an Idempotency-Key", () => {
  it("replays the first answer, also to concurrent requests", async () => {
    const payer = await cardSubscriber(app);
    const replies = await times(8, () => payer.post("pay", renewEarly(payer), "key"));
    replies.push(await payer.post("pay", renewEarly(payer), "key"));
    expect(new Set(replies.map(({ status, text }) => status + text)).size).toBe(1);
    expect(replies[0].status).toBe(200);
    expect(await payer.charged()).toEqual([1000, 1000]);
  });

  it("is refused with other input or on another route", async () => {
    const payer = await cardSubscriber(app);
    await payer.post("pay", { method: "card", amount: 5 }, "key");
    for (const reply of [
      await payer.post("pay", { method: "card", amount: 6 }, "key"),
      await payer.post("cancel", {}, "key"),
    ]) {
      expect(reply).toMatchObject({ status: 409, body: { code: "idempotency_key_reused" } });
    }
  });

  it("replays a decline without trying the card again", async () => {
    const payer = await cardSubscriber(app);
    await payer.card("decline");
    const first = await payer.post("pay", renewEarly(payer), "key");
    await payer.card("succeed");
    expect(await payer.post("pay", renewEarly(payer), "key")).toMatchObject({
      status: 402,
      text: first.text,
    });
    expect(await payer.transactions("saved_card")).toHaveLength(1);
  });

  it("replays a change that charged nothing", async () => {
    const payer = await cardSubscriber(app);
    const first = await payer.post("upgrade", target("core", 5), "key");
    expect(await payer.post("upgrade", target("core", 5), "key")).toMatchObject({
      status: 200,
      text: first.text,
    });
  });

  it("belongs to one organization", async () => {
    const payers = await times(2, () => newPayer(app));
    const [a, b] = await Promise.all(
      payers.map((payer) => payer.post("pay", { method: "card", amount: 5 }, "key")),
    );
    expect(a.body.reference).not.toBe(b.body.reference);
  });
});
