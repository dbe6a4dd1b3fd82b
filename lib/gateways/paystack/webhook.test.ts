import { createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { CALL_SETTINGS, NOW, REFERENCE } from "../testing/samples";
import { createPaystack } from ".";

const KEY = "sk_test_abc123";
const SECRET = "whsec_def456";
const SECONDS = NOW.getTime() / 1000;

const hmac = (key: string, content: string | Buffer) =>
  createHmac("sha512", key).update(content).digest("hex");

function deliver(
  body: string | Buffer,
  headers: Record<string, string>,
  webhookSecret: string | null = SECRET,
) {
  const account = { secretKey: KEY, baseUrl: "http://127.0.0.1", webhookSecret };
  return createPaystack(account, CALL_SETTINGS).readWebhook(
    Buffer.from(body),
    new Headers(headers),
    NOW,
  );
}
const signed = (body: string | Buffer) =>
  deliver(body, { "x-paystack-signature": hmac(KEY, body) });
const event = (name: string, data: unknown) => signed(JSON.stringify({ event: name, data }));
const keyOf = (name: string, data: object) => {
  const reading = event(name, data);
  if (reading.verdict !== "accepted") throw new Error(`The event was ${reading.verdict}.`);
  return reading.key;
};

describe("signatures", () => {
  const body = `{ "event" :"charge.success",\n\t"data":{"id":1, "reference":"r", "name":"Wanjirũ \\u00e9"} }`;
  const plain = (hex: string) => ({ "x-paystack-signature": hex });
  const good = plain(hmac(KEY, body));
  const v1 = (t: number, secret = SECRET) => `v1=whk_1:${hmac(secret, `${t}.${body}`)}`;
  const timed = (t: number, entries = v1(t)) => ({ "paystack-signature": `t=${t},${entries}` });

  it.each<[string, Record<string, string>]>([
    ["over the raw bytes", good],
    ["timestamped", timed(SECONDS)],
    ["300 s old", timed(SECONDS - 300)],
    ["during a rotation", timed(SECONDS, `${v1(SECONDS, "whsec_old")}, ${v1(SECONDS)}`)],
    ["timestamped, beside a bad plain one", { ...timed(SECONDS), ...plain("00") }],
  ])("accepts one %s", (_, headers) => {
    expect(deliver(body, headers).verdict).toBe("accepted");
  });

  it.each<[string, Record<string, string>]>([
    ["none", {}],
    ["another key's", plain(hmac("sk_test_other", body))],
    ["one over re-serialised JSON", plain(hmac(KEY, JSON.stringify(JSON.parse(body))))],
    ["half of one", plain(hmac(KEY, body).slice(0, 64))],
    ["one with a tail", plain(`${hmac(KEY, body)}zz`)],
    ["one that is not hex", plain("é".repeat(128))],
    ["one 301 s old", timed(SECONDS - 301)],
    ["one from the future", timed(SECONDS + 301)],
    ["an old one under a new time", timed(SECONDS, v1(SECONDS - 900))],
    ["one without a time", { "paystack-signature": v1(SECONDS) }],
    ["a timestamped one made with the API key", timed(SECONDS, v1(SECONDS, KEY))],
    ["a stale one beside a good plain one", { ...timed(SECONDS - 900), ...good }],
  ])("refuses %s", (_, headers) => {
    expect(deliver(body, headers)).toEqual({ verdict: "bad_signature" });
  });

  it("goes by the plain signature when no signing secret is set", () => {
    expect(deliver(body, { ...timed(SECONDS - 900), ...good }, null).verdict).toBe("accepted");
    expect(deliver(body, timed(SECONDS), null).verdict).toBe("bad_signature");
  });
});

describe("events", () => {
  const refund = { status: "processed", transaction_reference: REFERENCE, amount: "5000" };
  const dispute = {
    id: 3,
    refund_amount: 400,
    transaction_reference: null,
    transaction: { reference: REFERENCE, amount: 900 },
  };

  it("reads a success as a hint", () => {
    expect(event("charge.success", { id: 7, status: "success", reference: REFERENCE })).toEqual({
      verdict: "accepted",
      key: "charge.success:7:success",
      hint: { about: "payment", reference: REFERENCE, gatewayId: "7", claimsPaid: true },
    });
  });

  it.each([
    [{ id: "12" }, { gatewayId: "12", refundId: null, amount: 5_000, status: "processed" }],
    [
      { id: 12, status: "processing", merchant_note: "[refund re_1] Why" },
      { gatewayId: "12", refundId: "re_1", amount: 5_000, status: "pending" },
    ],
    [{}, null],
  ])("reads a refund with %o", (fields, expected) => {
    expect(event("refund.processed", { ...refund, ...fields })).toHaveProperty("hint", {
      about: "refund",
      reference: REFERENCE,
      refund: expected,
    });
  });

  it.each([
    [{ status: "awaiting-merchant-feedback", resolution: null, refund_amount: null }, "open", 900],
    [{ status: "awaiting-bank-feedback", resolution: "declined" }, "open", 400],
    [{ status: "resolved", resolution: "declined" }, "won", 400],
    [{ status: "resolved", resolution: "merchant-accepted" }, "lost", 400],
    [{ status: "archived", resolution: "auto-accepted" }, "lost", 400],
    [{ status: "archived", resolution: null }, "archived", 400],
    [{ status: "awaiting-merchant-feedback", resolution: "declined" }, "reopened", 400],
    [{ status: "resolved", resolution: "never-seen" }, "open", 400],
  ])("reads a dispute of %o as %s", (fields, status, amount) => {
    expect(event("charge.dispute.resolve", { ...dispute, ...fields })).toHaveProperty("hint", {
      about: "dispute",
      reference: REFERENCE,
      dispute: { gatewayId: "3", status, amount },
    });
  });

  it("gives each event one key, and no two events the same", () => {
    const keys = () => [
      keyOf("refund.processed", { ...refund, id: 1 }),
      keyOf("refund.processed", { ...refund, id: 2 }),
      keyOf("refund.failed", { ...refund, id: 1, status: "failed" }),
      keyOf("refund.processed", { ...refund, refund_reference: "a" }),
      keyOf("refund.processed", { ...refund, refund_reference: "b" }),
      keyOf("charge.dispute.resolve", { ...dispute, status: "resolved", resolution: "declined" }),
      keyOf("charge.dispute.resolve", {
        ...dispute,
        status: "resolved",
        resolution: "auto-accepted",
      }),
    ];
    expect(new Set([...keys(), ...keys()]).size).toBe(7);
  });

  it("keeps keys short and storable", () => {
    const long = "\0x\ud800".repeat(5_000);
    expect(keyOf(`refund.${long}`, { ...refund, id: long, status: long })).toMatch(
      /^[ -~]{1,199}$/,
    );
  });

  it.each([
    ["transfer.success", { id: 1, reference: REFERENCE }],
    ["subscription.create", null],
    ["charge.success", { id: 1, reference: REFERENCE, domain: "live" }],
  ])("ignores %s with %o", (name, data) => {
    expect(event(name, data)).toEqual({ verdict: "ignored" });
  });

  it.each(["", "not json", "null", "[]", `{"event":"charge.success"}`, Buffer.from([0xff, 0xfe])])(
    "finds the signed body %j malformed",
    (body) => {
      expect(signed(body).verdict).toBe("malformed");
    },
  );
});
