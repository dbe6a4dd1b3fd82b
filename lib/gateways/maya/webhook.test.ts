import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, it } from "vitest";
import { CALL_SETTINGS, NOW, REFERENCE, UUID } from "../testing/samples";
import { createMaya } from ".";

const keyPair = () =>
  generateKeyPairSync("rsa", {
    modulusLength: 1024,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
const [first, second, stranger] = [keyPair(), keyPair(), keyPair()];

function deliver(body: unknown, headers: Record<string, string>, webhookPublicKeys: string[]) {
  const account = {
    publicKey: "pk-a",
    secretKey: "sk-a",
    baseUrl: "http://127.0.0.1",
    webhookPublicKeys,
  };
  const bytes = Buffer.from(typeof body === "string" ? body : JSON.stringify(body));
  return createMaya(account, CALL_SETTINGS).readWebhook(bytes, new Headers(headers), NOW);
}

describe("with Maya's public keys", () => {
  const body = {
    status: "PAYMENT_SUCCESS",
    id: "p1",
    isPaid: false,
    amount: 0,
    a: { b: "é & ñ" },
    "a-b": 1.5,
    items: [{ name: "Pro" }, { name: "" }],
    Z: true,
    empty: { list: [], object: {}, nothing: null },
  };
  const flattened =
    "Z=true&a-b=1.5&a.b=é & ñ&amount=0&id=p1&isPaid=false&items.0.name=Pro&status=PAYMENT_SUCCESS&nonce=n1";

  const headers = ({ key = first, text = flattened, nonce = "n1", ageMs = 0 } = {}) => ({
    "x-maya-webhook-timestamp": String(NOW.getTime() - ageMs),
    "x-maya-webhook-signature": `nonce=${nonce},v1=${sign("sha256", Buffer.from(text), key.privateKey).toString("hex")}`,
  });
  const verdict = (sent: unknown, sentHeaders: Record<string, string>) =>
    deliver(sent, sentHeaders, [first.publicKey, second.publicKey]).verdict;

  it.each([
    ["the first key", headers()],
    ["the second key", headers({ key: second })],
    ["five minutes' age", headers({ ageMs: 300_000 })],
  ])("accepts %s", (_, sent) => {
    expect(verdict(JSON.stringify(body, null, 2), sent)).toBe("accepted");
  });

  it.each<[string, unknown, Record<string, string>]>([
    ["no signature", body, {}],
    ["another key", body, headers({ key: stranger })],
    ["another nonce", body, headers({ nonce: "n2" })],
    ["a signature over the raw body", body, headers({ text: JSON.stringify(body) })],
    ["a changed field", { ...body, amount: 1 }, headers()],
    ["an old delivery", body, headers({ ageMs: 300_001 })],
    ["a time that is no number", body, { ...headers(), "x-maya-webhook-timestamp": "now" }],
    ["a short signature", body, { ...headers(), "x-maya-webhook-signature": "nonce=n1,v1=abc" }],
    ["a body that is not JSON", "nope", headers()],
    ["the published form, unsigned", { event: "payment.completed", data: { id: "p1" } }, {}],
    ["a very deep body", "[".repeat(100_000) + "]".repeat(100_000), headers()],
    [
      "a body that flattens to gigabytes",
      { ["k".repeat(400_000)]: Array(100_000).fill(1) },
      headers(),
    ],
  ])("refuses %s", (_, sent, sentHeaders) => {
    expect(verdict(sent, sentHeaders)).toBe("bad_signature");
  });
});

describe("bodies", () => {
  const read = (body: unknown) => deliver(body, {}, []);
  const bare = { id: "p1", requestReferenceNumber: UUID };
  const wrapped = (event: string) => ({ event, data: { id: "p1" } });

  it.each([
    [{ ...bare, status: "PAYMENT_SUCCESS" }, "PAYMENT_SUCCESS", REFERENCE, true],
    [{ ...bare, status: "AUTH_FAILED" }, "AUTH_FAILED", REFERENCE, false],
    [
      { ...bare, status: "COMPLETED", paymentStatus: "PAYMENT_FAILED" },
      "PAYMENT_FAILED",
      REFERENCE,
      false,
    ],
    [wrapped("payment.completed"), "PAYMENT_SUCCESS", null, true],
    [wrapped("payment.failed"), "PAYMENT_FAILED", null, false],
    [wrapped("payment.expired"), "PAYMENT_EXPIRED", null, false],
    [wrapped("payment.cancelled"), "PAYMENT_CANCELLED", null, false],
  ])("reads %j", (body, status, reference, claimsPaid) => {
    expect(read(body)).toEqual({
      verdict: "accepted",
      key: `p1:${status}`,
      hint: { about: "payment", reference, gatewayId: "p1", claimsPaid },
    });
  });

  it("ignores other events", () => {
    expect(read(wrapped("customer.created"))).toEqual({ verdict: "ignored" });
  });

  it.each(["", "{", "null", "[]", "{}", `{"event":"payment.completed"}`, `{"id":"\\u0000"}`])(
    "finds %j malformed",
    (body) => {
      expect(read(body).verdict).toBe("malformed");
    },
  );

  it("keeps keys short", () => {
    expect(read({ id: "x".repeat(9_000), status: "y".repeat(9_000) })).toMatchObject({
      key: expect.stringMatching(/^.{1,199}$/),
    });
  });
});
