import { createHmac } from "node:crypto";
import { afterAll, describe, expect, test } from "vitest";
import { call, newPayment, startTestBench } from "./test-bench";

const bench = await startTestBench();
const { control } = bench;
afterAll(() => bench.close());

const verify = async (reference: string) =>
  (await bench.paystack(`/transaction/verify/${reference}`)).body.data;
const events = async (reference: string) =>
  (await control.flushWebhooks({ reference })).map(({ event }) => event);
const mpesa = (phone: string) => ({ ...newPayment(), mobile_money: { phone, provider: "mpesa" } });

async function paid(options = {}, payment = newPayment()) {
  await bench.paystack("/transaction/initialize", payment);
  await control.payCheckout({ checkout: payment.reference, ...options });
  return { ...payment, data: await verify(payment.reference) };
}

async function savedCard(options = {}) {
  const { email, data } = await paid(options);
  const { authorization_code } = data.authorization;
  const charge = (changes = {}) =>
    bench.paystack("/transaction/charge_authorization", {
      ...newPayment(),
      email,
      authorization_code,
      ...changes,
    });
  return { email, authorization_code, charge };
}

describe("checkout", () => {
  test("reads abandoned, fails in silence and can still be paid", async () => {
    const payment = { ...newPayment(), callback_url: "https://example.com/billing" };
    const { reference } = payment;
    const checkout = (await bench.paystack("/transaction/initialize", payment)).body.data
      .authorization_url;
    expect(await verify(reference)).toMatchObject({ status: "abandoned", paid_at: null });

    await control.payCheckout({ checkout, card: "insufficient_funds" });
    expect(await verify(reference)).toMatchObject({ status: "failed", response_code: "51" });
    expect(await events(reference)).toEqual([]);

    const { redirectUrl } = await control.payCheckout({ checkout });
    expect(redirectUrl).toBe(`${payment.callback_url}?trxref=${reference}&reference=${reference}`);
    const data = await verify(reference);
    expect(data).toMatchObject({
      status: "success",
      authorization: { card_type: "visa ", reusable: true },
    });
    expect(data.id).toBeGreaterThan(2 ** 32);
    await expect(control.payCheckout({ checkout })).rejects.toThrow("already paid");
    expect(await events(reference)).toEqual(["charge.success"]);
  });

  test.each([
    [{ amount: undefined }, "invalid_amount"],
    [{ amount: 299 }, "invalid_amount"],
    [{ amount: 300.5 }, "invalid_amount"],
    [{ email: undefined }, "missing_params"],
    [{ reference: "a_b" }, "invalid_params"],
  ])("refuses %o", async (changes, code) => {
    const answer = await bench.paystack("/transaction/initialize", { ...newPayment(), ...changes });
    expect(answer).toMatchObject({ status: 400, body: { status: false, code } });
  });

  test("refuses a currency that the merchant does not have", async () => {
    const request = { ...newPayment(), currency: "PHP" };
    expect(await bench.paystack("/transaction/initialize", request)).toMatchObject({
      status: 403,
      body: { status: false, message: "Currency not supported by merchant" },
    });
  });

  test("refuses a used reference, an unknown one and a wrong key", async () => {
    const { reference } = await paid();
    const again = await bench.paystack("/transaction/initialize", { ...newPayment(), reference });
    expect(again).toMatchObject({ status: 400, body: { code: "duplicate_reference" } });
    const unknown = await bench.paystack("/transaction/verify/none");
    expect(unknown).toMatchObject({ status: 400, body: { code: "transaction_not_found" } });
    expect((await call(`${bench.url}/paystack/transaction`, "Bearer sk_test_x")).status).toBe(401);
  });

  test("passes fees on, or reports another amount and currency", async () => {
    expect((await paid({ passFees: true })).data).toMatchObject({
      amount: 253_750,
      requested_amount: 250_000,
      fees: 3750,
    });
    expect((await paid({ amountMinor: 500, currency: "NGN" })).data).toMatchObject({
      amount: 500,
      requested_amount: 500,
      currency: "NGN",
    });
  });

  test("signs its webhook both ways", async () => {
    const { reference } = await paid();
    await control.flushWebhooks({ reference });
    const { path, headers, body } = bench.received.find((each) => each.body.includes(reference))!;
    const hmac = (key = "", text = "") => createHmac("sha512", key).update(text).digest("hex");
    expect(path).toBe("/v1/webhooks/paystack");
    expect(headers["x-paystack-signature"]).toBe(hmac(bench.env.PAYSTACK_SECRET_KEY, body));
    const [, t, hex] = /^t=(\d{10}),v1=whk_\w+:(\w+)$/.exec(String(headers["paystack-signature"]))!;
    expect(hex).toBe(hmac(bench.env.PAYSTACK_WEBHOOK_SECRET, `${t}.${body}`));
  });
});

describe("saved cards", () => {
  test("each entry has a new code and the same signature", async () => {
    const [one, two] = [(await paid()).data.authorization, (await paid()).data.authorization];
    expect(one.authorization_code).not.toBe(two.authorization_code);
    expect(one.signature).toBe(two.signature);
  });

  test("succeed, decline in both forms and challenge", async () => {
    const { email, charge } = await savedCard();
    const { data } = (await charge()).body;
    expect(data.status).toBe("success");
    expect(data).not.toHaveProperty("paid_at");

    await control.setCard({ email, behavior: "decline", code: "account_closed" });
    expect(await charge()).toMatchObject({
      status: 200,
      body: { status: true, data: { status: "failed", gateway_response_code: "account_closed" } },
    });
    await control.setCard({ email, behavior: "decline", httpStatus: 400 });
    expect(await charge()).toMatchObject({
      status: 400,
      body: { code: "unprocessed_transaction", data: { status: "failed" } },
    });

    await control.setCard({ email, behavior: "challenge" });
    const challenge = (await charge()).body.data;
    expect(challenge.paused).toBe(true);
    expect(challenge).not.toHaveProperty("status");
    await control.payCheckout({ checkout: challenge.authorization_url });
    expect((await verify(challenge.reference)).status).toBe("success");

    await control.setCard({ email, behavior: "succeed", expYear: 2020 });
    expect((await charge()).body.data.gateway_response_code).toBe("expired_card");
  });

  test("need their first email, and stop when deactivated", async () => {
    const { authorization_code, charge } = await savedCard();
    const mismatch = "email_address_authorization_code_mismatch";
    expect((await charge({ email: "other@example.com" })).body.code).toBe(mismatch);
    const deactivate = () =>
      bench.paystack("/customer/authorization/deactivate", { authorization_code });
    expect((await deactivate()).status).toBe(200);
    expect((await deactivate()).status).toBe(404);
    expect((await charge()).body.code).toBe(mismatch);
  });
});

describe("M-Pesa", () => {
  test.each([
    ["254722000000", "Invalid phone number format"],
    ["0722000000", "Invalid phone number format"],
    ["+25472200000", "Invalid phone number format"],
    ["+254733000000", "Charge attempted"],
    ["+254747000000", "Charge attempted"],
  ])("refuses %s", async (phone, message) => {
    expect(await bench.paystack("/charge", mpesa(phone))).toMatchObject({
      status: 400,
      body: { message },
    });
  });

  test.each([15_000_100, 250_050])("refuses %i cents", async (amount) => {
    const { body } = await bench.paystack("/charge", { ...mpesa("+254722000000"), amount });
    expect(body.code).toBe("invalid_amount");
  });

  test("an approved prompt leaves an authorization that cannot be charged", async () => {
    const prompt = mpesa("+254710000000");
    expect((await bench.paystack("/charge", prompt)).body.data.status).toBe("pay_offline");
    await control.approvePrompt({ phone: "0710 000 000" });
    const { authorization } = await verify(prompt.reference);
    expect(authorization).toMatchObject({
      reusable: false,
      signature: null,
      bin: "071XXX",
      last4: "X000",
    });
    const { authorization_code } = authorization;
    const charge = { ...newPayment(), email: prompt.email, authorization_code };
    const { body } = await bench.paystack("/transaction/charge_authorization", charge);
    expect(body.message).toBe("This authorization is not reusable");
  });

  test("a prompt fails in silence after 180 seconds, and may be paid late", async () => {
    const prompt = mpesa("+254140000000");
    const { reference } = prompt;
    await bench.paystack("/charge", prompt);
    await control.agePayment({ reference, seconds: 180 });
    expect((await verify(reference)).status).toBe("failed");
    expect(await events(reference)).toEqual([]);
    await expect(control.approvePrompt({ reference })).rejects.toThrow("no longer open");
    await control.approvePrompt({ reference, late: true });
    expect(await events(reference)).toEqual(["charge.success"]);
  });
});

describe("refunds and disputes", () => {
  test("a partial refund reverses the transaction, and the total is capped", async () => {
    const { reference, data } = await paid();
    const refund = (amount: number) =>
      bench.paystack("/refund", { transaction: reference, amount });
    expect((await refund(100_000)).body.data).toMatchObject({
      status: "pending",
      transaction: { reference },
    });
    expect((await verify(reference)).status).toBe("reversal-pending");
    expect((await refund(150_001)).body.code).toBe("transaction_reversed");
    await control.advanceRefund({ reference });
    expect((await verify(reference)).status).toBe("reversed");
    expect((await events(reference)).slice(1)).toEqual([
      "refund.pending",
      "refund.processing",
      "refund.processed",
    ]);
    expect((await bench.paystack(`/refund?transaction=${reference}`)).body.data).toEqual([]);
    expect((await bench.paystack(`/refund?transaction=${data.id}`)).body.data).toMatchObject([
      { transaction: data.id, amount: 100_000 },
    ]);
  });

  test.each([
    ["refund_fails", "failed", "success"],
    ["refund_needs_attention", "needs-attention", "reversal-pending"],
  ])("the card %s", async (card, refundStatus, transactionStatus) => {
    const { reference } = await paid({ card });
    expect((await control.dashboardRefund({ reference, finish: true })).status).toBe(refundStatus);
    expect((await verify(reference)).status).toBe(transactionStatus);
  });

  test("an accepted dispute takes the money back", async () => {
    const { reference } = await paid();
    const { id } = await control.openDispute({ reference });
    expect((await bench.paystack(`/dispute/${id}`)).body.data).toMatchObject({
      status: "awaiting-merchant-feedback",
      transaction: { reference },
      transaction_reference: null,
    });
    await control.resolveDispute({ id, resolution: "merchant-accepted" });
    expect(await control.listTransactions({ reference })).toMatchObject([
      { status: "reversed", returnedMinor: 250_000 },
    ]);
    expect((await events(reference)).slice(1)).toEqual([
      "charge.dispute.create",
      "charge.dispute.resolve",
    ]);
  });
});

test("lists transactions by time and status, newest first, by page or cursor", async () => {
  const rows = [await paid(), await paid(), await paid()];
  const unpaid = newPayment();
  await bench.paystack("/transaction/initialize", unpaid);
  for (const { reference } of [...rows, unpaid]) await control.agePayment({ reference, days: 10 });
  const to = new Date(Date.now() - 86_400_000).toISOString();
  const list = async (query: string) =>
    (await bench.paystack(`/transaction?status=success&to=${to}&${query}`)).body;

  const oldest = [{ reference: rows[0]!.reference }];
  expect(await list("perPage=2&page=2")).toMatchObject({
    data: oldest,
    meta: { total: 3, skipped: 2, pageCount: 2 },
  });
  const { meta } = await list("per_page=2&use_cursor=true");
  expect(await list(`per_page=2&use_cursor=true&next=${meta.next}`)).toMatchObject({
    data: oldest,
    meta: { next: null },
  });
  expect((await list(`from=${to}`)).data).toEqual([]);
});
