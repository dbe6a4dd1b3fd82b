import { describe, expect, test } from "vitest";
import { refundPayment } from "@/lib/billing/refunds/request";
import { holdOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { sharedApp } from "@/test/support/app";
import { MAYA, mayaPayer } from "@/test/support/maya-payer";
import { cardSubscriber, eat, terms } from "@/test/support/payer";

const app = sharedApp();
const { sandbox } = app;

const FREE_PLAN = {
  plan: "free",
  status: "active",
  billingInterval: "monthly",
  currentPeriodEnd: null,
  trialEnd: null,
  cancelAtPeriodEnd: false,
};

describe("the subscription", () => {
  test("goes from the published free reply to the published active one", async () => {
    const payer = await mayaPayer(app, "2026-03-15T00:00:00Z");
    expect(await payer.subscription()).toEqual(FREE_PLAN);
    await payer.buy();
    expect(await payer.subscription()).toEqual({
      id: expect.stringMatching(/^sub_/),
      plan: "pro",
      status: "active",
      billingInterval: "monthly",
      currentPeriodEnd: "2026-04-15T00:00:00.000Z",
      trialEnd: null,
      cancelAtPeriodEnd: false,
      amount: 999,
      currency: "php",
    });
  });

  test("shows past due as suspended, loses the plan with access, and ends as free", async () => {
    const payer = await mayaPayer(app, "2026-03-15T00:00:00Z");
    await payer.buy();
    await payer.clock("2026-04-16T00:00:00Z");
    expect(await payer.subscription()).toMatchObject({ plan: "pro", status: "suspended" });
    await payer.clock("2026-04-23T00:00:00Z");
    expect(await payer.subscription()).toMatchObject({ plan: "free", status: "suspended" });
    await payer.clock("2026-05-23T00:00:00Z");
    expect(await payer.subscription()).toEqual(FREE_PLAN);
  });

  test("shows a trial, a cancellation and a hold", async () => {
    const payer = await mayaPayer(app, "2026-03-01T00:00:00Z");
    await grantTrial(app.ctx, payer.caller, { plan: "pro", seats: 1, cycle: "monthly" }, 14);
    await payer.api.post("/v1/billing/cancel");
    expect(await payer.subscription()).toMatchObject({
      plan: "pro",
      status: "trial",
      trialEnd: "2026-03-15T00:00:00.000Z",
      cancelAtPeriodEnd: true,
    });
    await holdOrganization(app.ctx, payer.caller);
    expect(await payer.subscription()).toMatchObject({ plan: "free", status: "suspended" });
    expect((await payer.owner.post(MAYA.checkout)).status).toBe(409);
  });
});

describe("a checkout", () => {
  test("for a year costs ten months, and gives the owner one customer id", async () => {
    const payer = await mayaPayer(app);
    const customerId = async () =>
      (await app.ctx.db.user.findUniqueOrThrow({ where: { id: payer.userId } })).mayaCustomerId;
    expect(await customerId()).toBeNull();
    const { checkoutId, url } = await payer.checkout();
    expect(url).toContain(checkoutId);
    const first = await customerId();
    expect(first).toBeTruthy();
    await payer.buy({ interval: "Annually", seats: "3" });
    expect(await customerId()).toBe(first);
    expect(await payer.subscription()).toMatchObject({
      billingInterval: "annually",
      amount: 29_970,
    });
  });

  test("is opened once for one Idempotency-Key", async () => {
    const { owner, email } = await mayaPayer(app);
    const send = () => owner.post(MAYA.checkout, undefined, { "idempotency-key": "k" });
    const [first, second] = await Promise.all([send(), send()]);
    expect([first.status, second.status, second.body]).toEqual([201, 201, first.body]);
    expect(await sandbox.listTransactions({ email })).toHaveLength(1);
  });

  test.each([{ interval: "weekly" }, { seats: 0 }, { seats: 1.5 }])("refuses %j", async (body) => {
    const reply = await (await mayaPayer(app)).owner.post(MAYA.checkout, body);
    expect(reply.body).toMatchObject({
      statusCode: 400,
      message: expect.stringContaining(Object.keys(body)[0]!),
    });
  });

  test("that Maya does not open is a 502", async () => {
    const { owner, email } = await mayaPayer(app);
    await sandbox.addFault({ kind: "error", operation: "create_checkout", email });
    expect((await owner.post(MAYA.checkout)).status).toBe(502);
  });
});

describe("verify-session", () => {
  test.each([
    ["pending", async () => {}],
    ["failed", sandbox.failCheckout],
    ["expired", sandbox.expireCheckout],
    ["cancelled", sandbox.cancelCheckout],
  ])("says %s, and buys nothing", async (word, end) => {
    const payer = await mayaPayer(app);
    const { checkoutId } = await payer.checkout();
    await end({ checkout: checkoutId });
    const { status, body } = await payer.verify(checkoutId);
    expect(status).toBe(word === "failed" ? 402 : 409);
    expect(body).toMatchObject({ statusCode: status, message: expect.stringContaining(word) });
    expect(await payer.subscription()).toEqual(FREE_PLAN);
  });

  test("needs no webhook, and buys one period however often it is sent", async () => {
    const payer = await mayaPayer(app, "2026-03-15T00:00:00Z");
    await sandbox.addFault({ kind: "webhook_drop", email: payer.email });
    const { checkoutId } = await payer.checkout();
    await sandbox.payCheckout({ checkout: checkoutId });
    const replies = await Promise.all([1, 2, 3, 4].map(() => payer.verify(checkoutId)));
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    expect((await payer.subscription()).currentPeriodEnd).toBe("2026-04-15T00:00:00.000Z");
  });

  test("does not call a payment failed while Maya cannot be asked", async () => {
    const payer = await mayaPayer(app);
    const { checkoutId } = await payer.checkout();
    await sandbox.addFault({ kind: "error", operation: "verify", email: payer.email });
    expect((await payer.verify(checkoutId)).body.message).toMatch(/pending.*do not pay again/);
  });

  test("knows only the organization's own checkouts", async () => {
    const [payer, other] = await Promise.all([mayaPayer(app), mayaPayer(app)]);
    expect((await other.verify((await payer.buy()).checkoutId)).status).toBe(404);
    expect((await other.owner.post(MAYA.verify, {})).status).toBe(400);
  });
});

describe("payments", () => {
  test("are listed and shown as published", async () => {
    const payer = await mayaPayer(app, "2026-02-15T00:00:00Z", "Demo Studio");
    const { checkoutId, reference } = await payer.buy();
    const history = await payer.owner.get(`${MAYA.myPayments}?page=1&limit=10&status=paid`);
    const user = await app.ctx.db.user.findUniqueOrThrow({ where: { id: payer.userId } });
    const record = {
      _id: expect.stringMatching(/^pay_/),
      reference,
      userId: user.id,
      customerId: user.mayaCustomerId,
      subscriptionId: (await payer.subscription()).id,
      invoiceId: checkoutId,
      paymentIntentId: checkoutId,
      amount: 999,
      currency: "php",
      billingPeriodStart: "2026-02-15T00:00:00.000Z",
      billingPeriodEnd: "2026-03-15T00:00:00.000Z",
      seats: 1,
      pricePerSeat: 999,
      interval: "monthly",
      paymentMethod: expect.any(String),
      status: "paid",
      receiptUrl: expect.stringContaining(app.url),
      failureReason: null,
      metadata: { name: "Demo Studio", serviceName: "Pro, 1 seat, monthly" },
      createdAt: "2026-02-15T00:00:00.000Z",
    };
    expect(history.body).toEqual({
      stats: { totalPaid: 999, totalPending: 0, totalFailed: 0, totalRefunded: 0 },
      payments: { data: [record], page: 1, limit: 10, total: 1, totalPages: 1 },
    });

    const [{ _id, receiptUrl }] = history.body.payments.data;
    expect((await payer.owner.get(`${MAYA.payments}/${_id}`)).body).toEqual(record);
    expect((await payer.owner.get(receiptUrl.slice(app.url.length))).text).toMatch(/^%PDF/);
    const { owner: other } = await mayaPayer(app);
    expect((await other.get(`${MAYA.payments}/${_id}`)).body.statusCode).toBe(403);
    expect((await other.get(`${MAYA.payments}/507f1f77bcf86cd799439011`)).status).toBe(404);
  });

  test("have stats of the whole history, whatever is searched for", async () => {
    const payer = await mayaPayer(app, undefined, "Demo Studio");
    const { reference } = await payer.buy({ seats: 2 });
    await refundPayment(app.ctx, { reference, amount: 500, manual: true });
    const failed = await payer.checkout({ seats: 3 });
    await sandbox.failCheckout({ checkout: failed.checkoutId });
    await payer.verify(failed.checkoutId);
    await payer.checkout({ seats: 4 });

    const stats = { totalPaid: 1498, totalPending: 3996, totalFailed: 2997, totalRefunded: 500 };
    const seatsIn = {
      "": [4, 3, 2],
      "search=3+seats": [3],
      [`search=${failed.checkoutId}`]: [3],
      "search=demo+studio": [4, 3, 2],
      "status=pending": [4],
      "limit=2&page=2": [2],
    };
    for (const [query, seats] of Object.entries(seatsIn)) {
      const { body } = await payer.owner.get(`${MAYA.myPayments}?${query}`);
      expect(body.stats).toEqual(stats);
      expect(body.payments.data.map((row: any) => row.seats)).toEqual(seats);
    }
  });
});

test("the reads serve a Kenyan organization, and each gateway's routes only their own", async () => {
  const kenyan = await cardSubscriber(app, terms("core", 10, "yearly"));
  const owner = app.client({ token: kenyan.token });
  expect((await owner.get(MAYA.subscription)).body).toMatchObject({
    plan: "core",
    billingInterval: "annually",
    currentPeriodEnd: eat("2028-04-01 09:00"),
    amount: 1_000_000,
    currency: "kes",
  });
  const [{ _id }] = (await owner.get(MAYA.myPayments)).body.payments.data;
  expect((await owner.get(`${MAYA.payments}/${_id}`)).body.pricePerSeat).toBe(100_000);

  const { api } = await mayaPayer(app);
  for (const reply of [
    await owner.post(MAYA.checkout),
    await owner.post(MAYA.verify, { checkoutId: "x" }),
    await api.post("/v1/billing/pay", { method: "card", amount: 100 }),
  ]) {
    expect([reply.status, reply.body.code]).toEqual([400, "wrong_gateway"]);
  }
});

test("an owner of several organizations has to name one", async () => {
  const payer = await mayaPayer(app);
  await app.createOrg({ ownerEmail: payer.email });
  expect(await payer.subscription()).toMatchObject({
    statusCode: 400,
    message: expect.stringContaining("X-Organization-Id"),
  });
  expect((await payer.api.get(MAYA.subscription)).body).toEqual(FREE_PLAN);
});
