import { generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { readSettings } from "./index";

const BASE = {
  DATABASE_URL: "postgres://u:p@db/billing",
  NEXTAUTH_SECRET: "s",
  ENCRYPTION_KEY: "e",
};
const LIVE = {
  PAYSTACK_SECRET_KEY: "sk_live_abc",
  APP_URL: "https://billing.example.com",
  NEXTAUTH_SECRET: "s".repeat(32),
  ENCRYPTION_KEY: "e".repeat(32),
};
const MAYA = { MAYA_PUBLIC_KEY: "pk-a", MAYA_SECRET_KEY: "sk-b" };
const LIVE_MAYA = { ...MAYA, MAYA_BASE_URL: "https://maya.example.com" };

const read = (env = {}) => readSettings({ ...BASE, ...env });
const newPem = () =>
  generateKeyPairSync("ec", { namedCurve: "P-256" })
    .publicKey.export({ type: "spki", format: "pem" })
    .toString();

test("defaults", () => {
  expect(read()).toMatchObject({
    mode: "sandbox",
    appUrl: "http://localhost:3000",
    gatewayTimeoutMs: 15_000,
    gatewayCallsPerMinute: null,
    rateLimitPerMinute: 600,
    mpesaCap: 15_000_000,
    paystack: null,
    identityProvider: null,
  });
});

describe("RETENTION_DAYS", () => {
  test.each([
    ["", null],
    ["730", 730],
    ["3,650", 3650],
    ["forever", Infinity],
    [' "For ever" ', Infinity],
    ["OFF", Infinity],
  ])("reads %j", (RETENTION_DAYS, days) => {
    expect(read({ RETENTION_DAYS }).retentionDays).toBe(days);
  });

  test.each(["0", "729", "36501", "-1", "2 years", "never"])("refuses %s", (RETENTION_DAYS) => {
    expect(() => read({ RETENTION_DAYS })).toThrow(
      /^RETENTION_DAYS must be "forever", or a whole number of days from 730 to 36500\.$/,
    );
  });
});

describe("modes", () => {
  test.each([
    ["test", { PAYSTACK_SECRET_KEY: "sk_test_abc" }],
    ["test", MAYA],
    ["test", { ...MAYA, MAYA_BASE_URL: "https://pg-sandbox.paymaya.com/" }],
    ["test", { ...MAYA, MAYA_BASE_URL: "http://[::1]:9000" }],
    ["sandbox", { PAYSTACK_SECRET_KEY: "sk_test_abc", SANDBOX_URL: "http://127.0.0.1:9000" }],
    ["sandbox", { PAYSTACK_SECRET_KEY: "  " }],
    ["live", LIVE],
    ["live", { ...LIVE, PAYSTACK_SECRET_KEY: ' "sk_live_abc"\r' }],
    [
      "live",
      { ...LIVE, ...LIVE_MAYA, PAYSTACK_SECRET_KEY: "", MAYA_WEBHOOK_PUBLIC_KEYS: newPem() },
    ],
  ])("%s (case %#)", (mode, env) => {
    expect(read(env).mode).toBe(mode);
  });

  test.each([
    ["APP_URL", { APP_URL: "http://billing.example.com" }],
    ["NEXTAUTH_SECRET", { NEXTAUTH_SECRET: "" }],
    ["ENCRYPTION_KEY", { ENCRYPTION_KEY: "short" }],
    ["SANDBOX_URL", { SANDBOX_URL: "http://127.0.0.1:9000" }],
    ["MAYA_WEBHOOK_PUBLIC_KEYS", LIVE_MAYA],
    ["MAYA_BASE_URL", MAYA],
    ["PAYSTACK_SECRET_KEY", { ...LIVE_MAYA, PAYSTACK_SECRET_KEY: "sk_test_abc" }],
  ])("live mode is refused over %s", (name, env) => {
    expect(() => read({ ...LIVE, ...env })).toThrow(`${name} must`);
  });
});

test("values are read as people write them", () => {
  expect(
    read({
      APP_URL: " 'HTTPS://Billing.Example.com/' ",
      MPESA_CAP: "250,000",
      RATE_LIMIT_PER_MINUTE: "0",
      GATEWAY_TIMEOUT_MS: '""',
      LOG_LEVEL: "WARN",
      SELLER_PIN: "p051234567x",
      SELLER_ADDRESS: "PO Box 1\\nNairobi",
      MAIL_FROM: '"Billing, Example" <billing@example.com>',
      DATABASE_URL: "postgresql://me@/billing?host=/run/postgresql",
    }),
  ).toMatchObject({
    appUrl: "https://billing.example.com",
    mpesaCap: 25_000_000,
    rateLimitPerMinute: 0,
    gatewayTimeoutMs: 15_000,
    logLevel: "warn",
    seller: { taxPin: "P051234567X", address: "PO Box 1\nNairobi" },
    mailFrom: '"Billing, Example" <billing@example.com>',
  });
});

test.each(["\n", "\r\n", "\\n", " ", ""])("PEM keys whose line breaks became %j", (lineBreak) => {
  const keys = [newPem(), newPem()];
  const MAYA_WEBHOOK_PUBLIC_KEYS = keys.join(",").replaceAll("\n", lineBreak);
  expect(read({ ...MAYA, MAYA_WEBHOOK_PUBLIC_KEYS }).maya?.webhookPublicKeys).toEqual(keys);
});

test.each([
  ["PORT", "eighty"],
  ["PORT", "70000"],
  ["HOST", "localhost:3000"],
  ["APP_URL", "billing.example.com"],
  ["APP_URL", "https://example.com/shop"],
  ["DATABASE_URL", "mysql://root:hunter2@db/billing"],
  ["GATEWAY_TIMEOUT_MS", "120001"],
  ["GATEWAY_TIMEOUT_MS", "15s"],
  ["MPESA_CAP", "150.000"],
  ["PAYSTACK_SECRET_KEY", "pk_test_abc"],
  ["MAYA_SECRET_KEY", "pk-abc"],
  ["MAYA_WEBHOOK_PUBLIC_KEYS", "-----BEGIN PUBLIC KEY-----AAAA"],
  ["SMTP_URL", "mail.example.com:25"],
  ["JWT_ISSUER", "https://id.example.com"],
])("%s=%s is refused by name, without showing the value", (name, value) => {
  expect(() => read({ [name]: value })).toThrow(name);
  expect(() => read({ [name]: value })).not.toThrow(` ${value}`);
});
