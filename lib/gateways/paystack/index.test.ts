import { describe, expect, it } from "vitest";
import { type Canned, useReplayServer } from "../testing/replay-server";
import { CALL_SETTINGS, NOW, REFERENCE, RETURN_URL } from "../testing/samples";
import { createPaystack } from ".";

const server = await useReplayServer();
const account = { secretKey: "sk_test_abc123", baseUrl: `${server.url}/`, webhookSecret: null };
const paystack = createPaystack(account, CALL_SETTINGS);

const basics = {
  reference: REFERENCE,
  amount: 100_000,
  currency: "KES",
  email: "a@example.com",
} as const;
const request = { ...basics, description: "Core, 10 seats", returnUrl: RETURN_URL };
const locator = { reference: REFERENCE, gatewayId: null };

const card = {
  authorization_code: "AUTH_uh8bcl3zbn",
  signature: "SIG_yEXu7dLBeqG0",
  reusable: true,
  channel: "card",
  last4: "4081",
  exp_month: "12",
  exp_year: "2030",
  card_type: "visa ",
  brand: "visa",
};
const wallet = {
  authorization_code: "AUTH_mpesa",
  signature: null,
  reusable: false,
  channel: "mobile_money",
  last4: "X000",
  exp_month: 12,
  exp_year: 9999,
  mobile_money_number: "0710000000",
};
const success = {
  id: 5_099_260_516,
  domain: "test",
  status: "success",
  reference: REFERENCE,
  amount: 100_000,
  currency: "KES",
  channel: "card",
  message: null,
  metadata: "",
  log: { success: false },
  authorization: card,
  customer: { id: 1, email: "first@example.com", phone: null },
};

const ok = (data: unknown, meta?: object): Canned => [
  200,
  { status: true, message: "OK", data, meta },
];
const paid = (changes: object): Canned => ok({ ...success, ...changes });
const withCard = (changes: object): Canned => paid({ authorization: { ...card, ...changes } });
const failed = (fields: object): Canned => paid({ status: "failed", ...fields });
const error = (status: number, message: string, rest = {}): Canned => [
  status,
  { status: false, message, ...rest },
];

const duplicate = error(400, "Duplicate Transaction Reference", { code: "duplicate_reference" });
const notFound = error(400, "Transaction reference not found", { code: "transaction_not_found" });
const attempted = (data?: object): Canned =>
  error(400, "Charge attempted", { code: "unprocessed_transaction", data });

const uncoded = { type: "api_error", code: "unknown" };

const UNKNOWN = { outcome: "unknown" };
type Row = [name: string, reply: Canned, expected: object];

describe("openCheckout", () => {
  it("opens a card checkout that comes back with the reference", async () => {
    server.reply(ok({ authorization_url: "https://checkout.example.com/x", access_code: "x" }));
    expect(await paystack.openCheckout(request)).toEqual({
      outcome: "pending",
      url: "https://checkout.example.com/x",
    });
    expect(server.received).toMatchObject([
      {
        line: "POST /transaction/initialize",
        headers: { authorization: "Bearer sk_test_abc123" },
        body: {
          ...basics,
          channels: ["card"],
          callback_url: RETURN_URL,
          metadata: { cancel_action: `${RETURN_URL}?reference=${REFERENCE}&cancelled=1` },
        },
      },
    ]);
  });

  it("keeps emoji out of the metadata", async () => {
    server.reply(ok({ authorization_url: "https://checkout.example.com/x" }));
    await paystack.openCheckout({ ...request, description: "Café 🎉", metadata: { a: "1" } });
    expect(server.received).toMatchObject([
      { body: { metadata: { description: "Café ", a: "1" } } },
    ]);
  });

  it.each<Row>([
    ["a link that is a script", ok({ authorization_url: "javascript:alert(1)" }), UNKNOWN],
    ["no link", ok({}), UNKNOWN],
    ["a reference used before", duplicate, UNKNOWN],
    ["the same in the older form", error(400, "Duplicate Transaction Reference"), UNKNOWN],
    ["a 400 page", [400, "<html>"], UNKNOWN],
    ["a bad key on a 400", error(400, "Invalid key"), { outcome: "unavailable" }],
    [
      "a bad field",
      error(400, "Invalid Email Address Passed"),
      { outcome: "refused", reason: "Paystack refused the request: Invalid Email Address Passed" },
    ],
    [
      "a refusal that quotes secrets",
      error(400, "No\0 AUTH_uh8bcl3zbn\nfor sk_test_abc123"),
      { reason: "Paystack refused the request: No [hidden] for [hidden]" },
    ],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await paystack.openCheckout(request)).toMatchObject(expected);
  });
});

describe("sendPrompt", () => {
  const prompt = () => paystack.sendPrompt!({ ...request, phone: "254710000000" });

  it("sends the number with a plus", async () => {
    server.reply(ok({ reference: REFERENCE, status: "pay_offline", display_text: "Check" }));
    expect(await prompt()).toEqual({ outcome: "pending" });
    expect(server.received).toMatchObject([
      {
        line: "POST /charge",
        body: { ...basics, mobile_money: { phone: "+254710000000", provider: "mpesa" } },
      },
    ]);
  });

  const declined = {
    outcome: "declined",
    cause: "insufficient_funds",
    detail: "Low balance",
    hard: false,
  };
  it.each<Row>([
    ["pending", ok({ reference: REFERENCE, status: "pending" }), { outcome: "pending" }],
    ["success without an amount", ok({ status: "success" }), { outcome: "pending" }],
    ["success in full", paid({ authorization: wallet }), { outcome: "paid", amount: 100_000 }],
    ["failed on a 200", ok({ status: "failed", message: "Low balance" }), declined],
    ["failed on a 400", attempted({ status: "failed", message: "Low balance" }), declined],
    ["attempted, with no result", attempted(), UNKNOWN],
    ["attempted, and still going", attempted({ status: "pending" }), UNKNOWN],
    ["no status", ok({ reference: REFERENCE }), UNKNOWN],
    ["a bad number", error(400, "Invalid phone number format"), { outcome: "refused" }],
    [
      "a bad number under the catch-all type",
      error(400, "Invalid phone number format", uncoded),
      { outcome: "refused", aboutPayer: true },
    ],
    [
      "an outage under a name that says nothing",
      ok({ status: "failed", gateway_response_code: "processing_error", message: "System busy" }),
      { cause: "service_down" },
    ],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await prompt()).toMatchObject(expected);
  });
});

describe("chargeCard", () => {
  const charge = () => paystack.chargeCard!({ ...request, token: "AUTH_uh8bcl3zbn" });

  it("charges the authorization under the given email and reference", async () => {
    server.reply(paid({}));
    expect(await charge()).toMatchObject({ outcome: "paid", amount: 100_000 });
    expect(server.received).toMatchObject([
      {
        line: "POST /transaction/charge_authorization",
        body: { ...basics, authorization_code: "AUTH_uh8bcl3zbn" },
      },
    ]);
  });

  it("looks up a decline that came without its code", async () => {
    server.reply(
      attempted({ status: "failed", message: "Declined" }),
      failed({ gateway_response_code: "pickup_lost_card" }),
    );
    expect(await charge()).toMatchObject({ outcome: "declined", hard: true });
  });

  const soft = { outcome: "declined", hard: false };
  const hard = { outcome: "declined", hard: true };
  const url = "https://checkout.example.com/resume/x";
  it.each<Row>([
    ["fees passed on, without requested_amount", paid({ amount: 102_900 }), { amount: 100_000 }],
    ["less than was asked", paid({ amount: 40_000 }), { amount: 40_000 }],
    [
      "a decline on a 200",
      failed({
        gateway_response: "Insufficient Funds",
        gateway_response_code: "insufficient_funds",
      }),
      { ...soft, cause: "insufficient_funds", detail: "Insufficient Funds (insufficient_funds)" },
    ],
    ["a decline on a 400", attempted({ status: "failed", message: "Declined" }), soft],
    ["a decline with no reason", failed({}), { ...soft, cause: "other", detail: null }],
    ["do not honor", failed({ gateway_response_code: "do_not_honor", response_code: "05" }), soft],
    ["an expired session", failed({ gateway_response: "Session expired" }), soft],
    ["expired", failed({ gateway_response_code: "expired_card" }), hard],
    ["closed", failed({ gateway_response_code: "account_closed" }), hard],
    ["lost", failed({ gateway_response_code: "pickup_lost_card" }), hard],
    ["stolen", failed({ gateway_response_code: "pickup_stolen_card" }), hard],
    ["45, a closed account", failed({ response_code: "45" }), { ...hard, cause: "card_closed" }],
    ["46, which asks for identification", failed({ response_code: "46" }), soft],
    ["stolen, by number alone", failed({ response_code: "43" }), hard],
    ["expired, by text alone", failed({ gateway_response: "Expired Card" }), hard],
    ["another email", error(400, "…", { code: "email_address_authorization_code_mismatch" }), hard],
    ["not reusable", error(400, "This authorization is not reusable"), hard],
    ["a challenge", ok({ paused: true, authorization_url: url }), { outcome: "pending", url }],
    [
      "a card that has failed too often, under the catch-all type",
      error(400, "Charge attempt cannot be fulfilled until 1440 minutes", uncoded),
      { outcome: "refused", aboutPayer: true },
    ],
    ...Object.entries({
      invalid_pin: "wrong_pin",
      withdrawal_frequency_exceeded: "over_limit",
      transaction_not_permitted_cardholder: "bank_refused",
      response_received_too_late: "bank_unreachable",
      bank_unavailable: "bank_unreachable",
      format_error: "other",
    }).map(([name, cause]): Row => [
      name,
      failed({ gateway_response_code: name }),
      { ...soft, cause },
    ]),
    ["a reference used before", duplicate, UNKNOWN],
    ["a 200 that is not JSON", [200, "OK"], UNKNOWN],
    ["a 200 that says neither yes nor what", error(200, "An error occurred"), UNKNOWN],
    [
      "Paystack's own fault on a 400",
      error(400, "An error occurred", { type: "api_error" }),
      UNKNOWN,
    ],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await charge()).toMatchObject(expected);
  });
});

describe("forgetCard", () => {
  it.each<Row>([
    [
      "done",
      [200, { status: true, message: "Authorization has been deactivated" }],
      { outcome: "ok" },
    ],
    ["not known", error(404, "Authorization code not found."), { outcome: "ok" }],
    ["any other 404", [404, "Not Found"], UNKNOWN],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await paystack.forgetCard!("AUTH_x")).toMatchObject(expected);
    expect(server.received).toMatchObject([
      { line: "POST /customer/authorization/deactivate", body: { authorization_code: "AUTH_x" } },
    ]);
  });
});

describe("lookUp", () => {
  it("reads a paid card, with the email that it was authorized under", async () => {
    server.reply(paid({}));
    expect(await paystack.lookUp(locator)).toEqual({
      outcome: "paid",
      reference: REFERENCE,
      gatewayId: "5099260516",
      amount: 100_000,
      currency: "KES",
      reversed: false,
      receiptNumber: null,
      fee: null,
      paidAt: null,
      metadata: {},
      methodLabel: "Visa ending 4081",
      method: {
        channel: "card",
        fingerprint: "SIG_yEXu7dLBeqG0",
        token: "AUTH_uh8bcl3zbn",
        email: "first@example.com",
        brand: "visa",
        last4: "4081",
        expMonth: 12,
        expYear: 2030,
      },
    });
    expect(server.received[0]?.line).toBe(`GET /transaction/verify/${REFERENCE}`);
  });

  it("takes only live payments under a live key", async () => {
    const live = createPaystack({ ...account, secretKey: "sk_live_abc" }, CALL_SETTINGS);
    server.reply(paid({ domain: "test" }), paid({ domain: "live" }));
    expect(await live.lookUp(locator)).toMatchObject(UNKNOWN);
    expect(await live.lookUp(locator)).toMatchObject({ outcome: "paid" });
  });

  const pending = { outcome: "pending", gatewayId: "5099260516" };
  const noMethod = { outcome: "paid", method: null };
  it.each<Row>([
    ["fees passed on", paid({ amount: 40_333, requested_amount: 30_050 }), { amount: 30_050 }],
    ["a partial debit", paid({ amount: 500, requested_amount: 30_050 }), { amount: 500 }],
    ["a null requested_amount", paid({ requested_amount: null, metadata: 0 }), { amount: 100_000 }],
    ["an amount as a string", paid({ amount: "300" }), { amount: 300 }],
    ["another currency", paid({ currency: "NGN" }), { outcome: "paid", currency: "NGN" }],
    ["no amount", paid({ amount: null, requested_amount: 100_000 }), UNKNOWN],
    ["a fractional amount", paid({ amount: 10.5 }), UNKNOWN],
    ["no currency", paid({ currency: undefined }), UNKNOWN],
    ["no reference", paid({ reference: "" }), UNKNOWN],
    ["no domain", paid({ domain: undefined }), UNKNOWN],
    ["the other domain", paid({ domain: "live" }), UNKNOWN],
    ["reversed", paid({ status: "reversed" }), { outcome: "paid", reversed: true }],
    ["being reversed", paid({ status: "reversal-pending" }), { outcome: "paid", reversed: true }],
    ["abandoned", paid({ status: "abandoned", authorization: {} }), pending],
    ["metadata as JSON", paid({ metadata: '{"a":"1","b":2}' }), { metadata: { a: "1" } }],
    [
      "a fee that the payer bore",
      paid({ amount: 1_015, requested_amount: 1_000, fees: 15 }),
      { fee: 0 },
    ],
    ["ongoing", paid({ status: "ongoing" }), pending],
    ["a status never seen", paid({ status: "constructor" }), pending],
    [
      "failed, by its message first",
      failed({ message: "Wrong\0 PIN", gateway_response: "Declined" }),
      { outcome: "declined", cause: "wrong_pin", detail: "Wrong PIN" },
    ],
    [
      "M-Pesa, even if called reusable",
      paid({ authorization: { ...wallet, reusable: true, signature: "SIG_x" } }),
      {
        method: { channel: "mobile_money", phone: "254710000000" },
        methodLabel: "M-Pesa ending 0000",
      },
    ],
    [
      "M-Pesa with a masked number",
      paid({ authorization: { ...wallet, mobile_money_number: "071XXXX000" } }),
      { ...noMethod, methodLabel: "M-Pesa" },
    ],
    [
      "a card for one use",
      withCard({ reusable: false }),
      { ...noMethod, methodLabel: "Visa ending 4081" },
    ],
    ["a card not said to be reusable", withCard({ reusable: undefined }), noMethod],
    ["a card without a signature", withCard({ signature: null }), noMethod],
    ["a card without a customer", paid({ customer: null }), noMethod],
    ["an empty authorization", paid({ authorization: {} }), { ...noMethod, methodLabel: "Card" }],
    [
      "a doubled brand",
      withCard({ brand: null, card_type: "visa visa" }),
      { method: { brand: "visa" } },
    ],
    [
      "a debit card",
      withCard({ brand: "", card_type: "mastercard DEBIT" }),
      { method: { brand: "mastercard" } },
    ],
    [
      "an odd expiry",
      withCard({ exp_month: "", exp_year: 2031 }),
      { method: { expMonth: null, expYear: 2031 } },
    ],
    ["not found on a 400", notFound, { outcome: "not_found" }],
    ["not found on a 404", error(404, "Transaction reference not found"), { outcome: "not_found" }],
    ["a 404 page", [404, "<h1>Not Found</h1>"], UNKNOWN],
    ["a 404 for the route", error(404, "Not found"), UNKNOWN],
    ["no data", ok(null), UNKNOWN],
    ["a success on a 400", [400, { status: true, data: success }], UNKNOWN],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await paystack.lookUp(locator)).toMatchObject(expected);
  });
});

describe("listPaid", () => {
  const span = { from: new Date("2026-03-31T06:00:00Z"), to: NOW };

  it("pages through the payments that took money", async () => {
    const rows = ["success", "abandoned", "failed", "reversed"].map((status) => ({
      ...success,
      status,
      reference: status,
      amount: 1_030,
      requested_amount: 1_000,
    }));
    server.reply(ok(rows, { pageCount: 2, perPage: "4" }), ok([success], { pageCount: 2 }));
    expect(await paystack.listPaid!(span, null)).toMatchObject({
      outcome: "ok",
      value: {
        next: "2",
        unreadable: [],
        payments: [
          { reference: "success", amount: 1_000, currency: "KES", reversed: false },
          { reference: "reversed", amount: 1_000, currency: "KES", reversed: true },
        ],
      },
    });
    expect(await paystack.listPaid!(span, "2")).toMatchObject({ value: { next: null } });
    expect(decodeURIComponent(server.received[1]!.line)).toContain(
      "from=2026-03-31T06:00:00.000Z&to=2026-04-01T06:00:00.000Z&page=2",
    );
  });

  it("does not pass over a payment that it cannot read", async () => {
    server.reply(ok([{ ...success, reference: "odd", amount: "lots" }, success]), ok("no list"));
    expect(await paystack.listPaid!(span, null)).toMatchObject({
      value: { unreadable: ["odd"], payments: [{ reference: success.reference }] },
    });
    expect(await paystack.listPaid!(span, null)).toMatchObject(UNKNOWN);
  });
});

describe("refunds", () => {
  const payment = {
    reference: REFERENCE,
    gatewayId: "77",
    amount: 100_000,
    currency: "KES",
  } as const;
  const refundRequest = { refundId: "re_01abc", payment, amount: 40_000, reason: "Paid twice" };
  const note = "[refund re_01abc] Paid twice";
  const row = { id: 9, amount: 40_000, status: "pending", transaction: 77, merchant_note: note };
  const ours = { gatewayId: "9", refundId: "re_01abc", amount: 40_000, status: "pending" };

  it("sends our id in the note", async () => {
    server.reply(ok({ ...row, transaction: { id: 77, reference: REFERENCE } }));
    expect(await paystack.refund(refundRequest)).toEqual({ outcome: "ok", value: ours });
    expect(server.received).toMatchObject([
      {
        line: "POST /refund",
        body: { transaction: REFERENCE, amount: 40_000, merchant_note: note },
      },
    ]);
  });

  it.each<Row>([
    [
      "too much",
      error(400, "Fully reversed", { code: "transaction_reversed" }),
      { outcome: "refused" },
    ],
    ["accepted without an id", ok({ status: "pending" }), UNKNOWN],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await paystack.refund(refundRequest)).toMatchObject(expected);
  });

  it("lists every page, and only this payment's rows", async () => {
    const other = { ...row, merchant_note: "[urgent] From the dashboard" };
    server.reply(
      ok([row, { ...row, id: 10, transaction: 78, amount: null }], { pageCount: 2 }),
      ok(
        [
          row,
          { ...other, id: "11", amount: "500", status: "needs-attention", transaction: { id: 77 } },
          { ...other, id: 12, status: "processed", merchant_note: null },
          { ...other, id: 13, status: "failed" },
        ],
        { pageCount: 2 },
      ),
    );
    expect(await paystack.listRefunds(payment)).toEqual({
      outcome: "ok",
      value: [
        ours,
        { gatewayId: "11", refundId: null, amount: 500, status: "needs_attention" },
        { gatewayId: "12", refundId: null, amount: 40_000, status: "processed" },
        { gatewayId: "13", refundId: null, amount: 40_000, status: "failed" },
      ],
    });
    expect(server.received[1]?.line).toBe("GET /refund?transaction=77&perPage=100&page=2");
  });

  it("first finds the numeric id when it has only the reference", async () => {
    server.reply(paid({ id: 77 }), ok([row]));
    expect(await paystack.listRefunds(locator)).toEqual({ outcome: "ok", value: [ours] });
    expect(server.received[1]?.line).toContain("transaction=77&");
  });

  it.each<[string, Canned[]]>([
    ["a page fails", [ok([row], { pageCount: 2 }), [502, ""]]],
    ["a row has no amount", [ok([{ ...row, amount: null }])]],
    ["a row names no payment", [ok([{ ...row, transaction: null }])]],
  ])("gives no list when %s", async (_, replies) => {
    server.reply(...replies);
    expect(await paystack.listRefunds(payment)).toMatchObject(UNKNOWN);
  });
});
