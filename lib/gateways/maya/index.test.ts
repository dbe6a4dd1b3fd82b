import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toMajor } from "@/lib/pricing/money";
import { type Canned, useReplayServer } from "../testing/replay-server";
import { CALL_SETTINGS, REFERENCE, RETURN_URL, UUID } from "../testing/samples";
import { createMaya } from ".";
import { pesos } from "./fields";

const server = await useReplayServer();
const maya = createMaya(
  { publicKey: "pk-a", secretKey: "sk-b", baseUrl: server.url, webhookPublicKeys: [] },
  CALL_SETTINGS,
);

const ID = "7c2d4e90-1f3a-4b5c-8d6e-9a0b1c2d3e4f";
const PATH = `/payments/v1/payments/${ID}`;
const locator = { reference: REFERENCE, gatewayId: ID };

const success = {
  id: ID,
  status: "PAYMENT_SUCCESS",
  isPaid: true,
  amount: "180.5",
  currency: "PHP",
  requestReferenceNumber: UUID,
  canVoid: false,
  canRefund: true,
  receiptNumber: "a1b2c3",
  fundSource: { type: "card", details: { scheme: "master-card", last4: "2346" } },
};

const payment = (changes: object = {}): Canned => [200, { ...success, ...changes }];
const error = (status: number, code: string, rest = {}): Canned => [
  status,
  { code, message: "No.", ...rest },
];
const lines = () => server.received.map(({ line }) => line);

const UNKNOWN = { outcome: "unknown" };
type Row = [name: string, reply: Canned, expected: object];

it("reads back every amount that it can send, to the centavo", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 999_999_900 }), (centavos) => {
      const sent = toMajor(centavos);
      for (const form of [sent, String(sent), sent.toFixed(2)]) {
        expect(pesos.parse(form)).toBe(centavos);
      }
    }),
  );
});

describe("openCheckout", () => {
  const request = {
    reference: REFERENCE,
    amount: 2_997,
    currency: "PHP",
    email: "a@example.com",
    description: "Pro, 3 seats",
    returnUrl: RETURN_URL,
  } as const;

  it("sends pesos and a 36-character reference with the public key", async () => {
    const url = "https://payments.example.com/v2/checkout?id=1";
    server.reply([200, { checkoutId: ID, redirectUrl: url }]);
    expect(await maya.openCheckout(request)).toEqual({ outcome: "pending", gatewayId: ID, url });
    const back = `${RETURN_URL}?reference=${REFERENCE}`;
    expect(server.received).toMatchObject([
      {
        line: "POST /checkout/v1/checkouts",
        headers: { authorization: `Basic ${btoa("pk-a:")}` },
        body: {
          requestReferenceNumber: UUID,
          totalAmount: { value: 29.97, currency: "PHP" },
          items: [{ name: "Pro, 3 seats", totalAmount: { value: 29.97 } }],
          redirectUrl: { success: back, failure: back, cancel: `${back}&cancelled=1` },
        },
      },
    ]);
  });

  it.each<Row>([
    ["a link that is not for the web", [200, { checkoutId: ID, redirectUrl: "data:,x" }], UNKNOWN],
    ["Maya's own fault on a 400", error(400, "PY0001"), UNKNOWN],
    ["a 400 page", [400, "<html>"], UNKNOWN],
    [
      "the wrong key",
      [401, { error: "Invalid endpoint", code: "K004" }],
      { outcome: "unavailable" },
    ],
    [
      "a bad field",
      error(400, "2553", { parameters: [{ field: "value", description: "value is too large" }] }),
      { outcome: "refused", reason: "Maya refused the request: value is too large" },
    ],
    [
      "a bad field that its description does not name",
      error(400, "2553", { parameters: [{ field: "metadata.voucher", description: "Too long" }] }),
      { outcome: "refused", reason: "Maya refused the request: Too long (metadata.voucher)" },
    ],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await maya.openCheckout(request)).toMatchObject(expected);
  });
});

describe("lookUp", () => {
  it("reads a payment with the secret key, in centavos and under our reference", async () => {
    server.reply(payment());
    expect(await maya.lookUp(locator)).toEqual({
      outcome: "paid",
      reference: REFERENCE,
      gatewayId: ID,
      amount: 18_050,
      currency: "PHP",
      methodLabel: "Mastercard ending 2346",
      method: null,
      reversed: false,
      receiptNumber: "a1b2c3",
      fee: null,
      paidAt: null,
      metadata: {},
    });
    expect(server.received).toMatchObject([
      { line: `GET ${PATH}`, headers: { authorization: `Basic ${btoa("sk-b:")}` } },
    ]);
  });

  it.each<[string, object]>([
    ...[
      "PENDING_TOKEN",
      "FOR_AUTHENTICATION",
      "AUTH_SUCCESS",
      "AUTHORIZED",
      "COMPLETED",
      "NEW",
    ].map((status): [string, object] => [status, { outcome: "pending", gatewayId: ID }]),
    ["PAYMENT_FAILED", { outcome: "declined", code: "declined" }],
    ["AUTH_FAILED", { outcome: "declined", code: "declined" }],
    ["PAYMENT_CANCELLED", { outcome: "declined", code: "cancelled" }],
    ["PAYMENT_EXPIRED", { outcome: "declined", code: "expired" }],
    ["VOIDED", { outcome: "paid", reversed: true }],
    ["REFUNDED", { outcome: "paid", reversed: true }],
  ])("goes by the status %s, whatever the receipt says", async (status, expected) => {
    server.reply(payment({ status }));
    expect(await maya.lookUp(locator)).toMatchObject(expected);
  });

  it.each<Row>([
    ["whole pesos", payment({ amount: "180" }), { amount: 18_000 }],
    ["a number", payment({ amount: 1.15 }), { amount: 115 }],
    ["part of a centavo", payment({ amount: "1.155" }), UNKNOWN],
    ["a negative amount", payment({ amount: -1 }), UNKNOWN],
    ["no currency", payment({ currency: null }), UNKNOWN],
    ["no reference", payment({ requestReferenceNumber: undefined }), UNKNOWN],
    ["another system's reference", payment({ requestReferenceNumber: "42" }), { reference: "42" }],
    ["a wallet", payment({ fundSource: { type: "maya-wallet" } }), { methodLabel: "Maya wallet" }],
    [
      "a card of no scheme",
      payment({ fundSource: { type: "card", details: { scheme: null, last4: "1522" } } }),
      { methodLabel: "Card ending 1522" },
    ],
    [
      "the issuer's reason",
      payment({ status: "PAYMENT_FAILED", errorMessage: "Issuer declined\0." }),
      { cause: "bank_refused", detail: "Issuer declined." },
    ],
    ...Object.entries({
      PY0105: "insufficient_funds",
      PY0121: "card_expired",
      PY0123: "over_limit",
      PY0120: "bank_refused",
      PY0016: "service_down",
    }).map(([errorCode, cause]): Row => [
      errorCode,
      payment({ status: "PAYMENT_FAILED", errorCode }),
      { cause },
    ]),
    ["not found", error(404, "PY0009"), { outcome: "not_found" }],
    ["a 404 page", [404, "Not Found"], UNKNOWN],
    ["another refusal", error(400, "2553"), UNKNOWN],
  ])("%s", async (_, reply, expected) => {
    server.reply(reply);
    expect(await maya.lookUp(locator)).toMatchObject(expected);
  });

  it.each([
    [
      ["PAYMENT_EXPIRED", "PENDING_TOKEN", "VOIDED", "PAYMENT_SUCCESS"],
      { outcome: "paid", gatewayId: "3" },
    ],
    [["PAYMENT_FAILED", "PENDING_TOKEN"], { outcome: "pending", gatewayId: "1" }],
    [["PAYMENT_EXPIRED"], { outcome: "declined" }],
  ])("picks from %j under one reference", async (statuses, expected) => {
    server.reply([200, statuses.map((status, id) => ({ ...success, status, id: String(id) }))]);
    expect(await maya.lookUp({ reference: REFERENCE, gatewayId: null })).toMatchObject(expected);
    expect(lines()).toEqual([`GET /payments/v1/payment-rrns/${UUID}`]);
  });
});

describe("refunds", () => {
  const reason = "[refund re_1] Asked for";
  const refund = (amount: number) =>
    maya.refund({
      refundId: "re_1",
      payment: { ...locator, amount: 18_050, currency: "PHP" },
      amount,
      reason: "Asked for",
    });
  const today = payment({ canVoid: true, canRefund: false });
  const row = { id: "r1", status: "SUCCESS", amount: "50.25", currency: "PHP", reason };
  const refunded = { gatewayId: "r1", refundId: "re_1", amount: 5_025, status: "processed" };
  const voided = { gatewayId: `void-${ID}`, refundId: "re_1", amount: 18_050, status: "processed" };

  it("voids all of a payment on its day", async () => {
    server.reply(today, [200, { id: "v1", status: "SUCCESS", reason }]);
    expect(await refund(18_050)).toEqual({ outcome: "ok", value: voided });
    expect(server.received[1]).toMatchObject({ line: `POST ${PATH}/voids`, body: { reason } });
  });

  it("refunds on a later day, in pesos under `amount`", async () => {
    server.reply(payment(), [200, row]);
    expect(await refund(5_025)).toEqual({ outcome: "ok", value: refunded });
    expect(server.received[1]).toMatchObject({
      line: `POST ${PATH}/refunds`,
      body: { reason, totalAmount: { amount: 50.25, currency: "PHP" } },
    });
  });

  const all = [200, { ...row, amount: 180.5 }] satisfies Canned;
  it.each<[string, number, Canned[], object, string[]]>([
    ["all of it on a later day", 18_050, [payment(), all], { outcome: "ok" }, ["refunds"]],
    [
      "midnight passes",
      18_050,
      [today, error(400, "PY0045"), all],
      { outcome: "ok" },
      ["voids", "refunds"],
    ],
    ["the void's outcome is not known", 18_050, [today, [502, ""]], UNKNOWN, ["voids"]],
    [
      "part of it on the day",
      100,
      [today, error(400, "PY0072")],
      { outcome: "refused", reason: expect.stringMatching(/whole amount.*after midnight/) },
      ["refunds"],
    ],
    [
      "the void is too late",
      18_050,
      [today, error(400, "PY0073"), all],
      { outcome: "ok" },
      ["voids", "refunds"],
    ],
    [
      "too old, which comes as a 401",
      100,
      [payment(), error(401, "PY0047")],
      { outcome: "refused" },
      ["refunds"],
    ],
    ["too much", 100, [payment(), error(400, "PY0048")], { outcome: "refused" }, ["refunds"]],
    ["a 202", 5_025, [payment(), [202, row]], { value: { status: "pending" } }, ["refunds"]],
    ["an unreadable reply", 5_025, [payment(), [200, ""]], UNKNOWN, ["refunds"]],
    ["the payment cannot be read", 100, [[500, ""]], { outcome: "unavailable" }, []],
  ])("%s", async (_, amount, replies, expected, posts) => {
    server.reply(...replies);
    expect(await refund(amount)).toMatchObject(expected);
    expect(lines()).toEqual([`GET ${PATH}`, ...posts.map((post) => `POST ${PATH}/${post}`)]);
  });

  const listed = (...value: object[]) => ({ outcome: "ok", value });
  it.each<[string, string, Canned, object]>([
    ["none", "PAYMENT_SUCCESS", [200, []], listed()],
    ["none, as a 404", "PAYMENT_SUCCESS", error(404, "PY0009"), listed()],
    [
      "nothing from a 404 that the payment belies",
      "REFUNDED",
      error(404, "PY0046"),
      { outcome: "refused" },
    ],
    [
      "ours and another's",
      "REFUNDED",
      [200, [row, { id: "r2", status: "FAILED", totalAmount: { amount: 1 } }]],
      listed(refunded, { gatewayId: "r2", refundId: null, amount: 100, status: "failed" }),
    ],
    ["one that cannot be read", "REFUNDED", [200, [{ ...row, amount: null }]], UNKNOWN],
    ["our void", "VOIDED", [200, [{ id: "v1", status: "SUCCESS", reason }]], listed(voided)],
    [
      "a void that cannot be listed",
      "VOIDED",
      error(401, "K004"),
      listed({ ...voided, refundId: null }),
    ],
    [
      "a void behind a 404 page",
      "VOIDED",
      [404, "Not Found"],
      listed({ ...voided, refundId: null }),
    ],
    ["a void whose list is down", "VOIDED", [503, ""], listed({ ...voided, refundId: null })],
    ["a void while throttled", "VOIDED", [429, ""], { outcome: "unavailable" }],
  ])("lists %s", async (_, status, reply, expected) => {
    server.reply(payment({ status }), reply);
    expect(await maya.listRefunds(locator)).toMatchObject(expected);
  });
});
