import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { png } from "@/test/support/png";
import { readSettings } from ".";

const folder = mkdtempSync(path.join(tmpdir(), "logo-"));
afterAll(() => rmSync(folder, { recursive: true }));

const BASE = {
  DATABASE_URL: "postgres://localhost/db",
  NEXTAUTH_SECRET: "s".repeat(32),
  ENCRYPTION_KEY: "k".repeat(32),
};
const SIGNING = { ...BASE, DIGITAX_API_KEY: "api_key_1", SELLER_PIN: "P051234567X" };
const LIVE = {
  ...SIGNING,
  PAYSTACK_SECRET_KEY: "sk_live_1",
  APP_URL: "https://billing.example.com",
};

test("signing is off without a key, and needs the seller's PIN and name", () => {
  expect(readSettings({ ...SIGNING, DIGITAX_API_KEY: "" }).digitax).toBeNull();
  expect(() => readSettings({ ...SIGNING, SELLER_PIN: "" })).toThrow("SELLER_PIN must be set");
  expect(() => readSettings(LIVE)).toThrow("SELLER_NAME must be set");
  expect(readSettings({ ...LIVE, SELLER_NAME: "Demo Ltd" }).digitax).toEqual({
    apiKey: "api_key_1",
    baseUrl: "https://api.digitax.tech/ke/v2",
    expectedPin: "P051234567X",
  });
});

function logoOf(bytes: Buffer) {
  const SELLER_LOGO = path.join(folder, "logo");
  writeFileSync(SELLER_LOGO, bytes);
  return readSettings({ ...BASE, SELLER_LOGO }).sellerLogo;
}

test("a logo that could not be printed stops the start", () => {
  const good = png(30, 10);
  expect(logoOf(good)).toEqual(good);
  expect(() => logoOf(good.subarray(0, 50))).toThrow("SELLER_LOGO is a damaged PNG");
  expect(() => logoOf(Buffer.from("<svg/>"))).toThrow("PNG or JPEG");
  expect(() => logoOf(png(1001, 1000))).toThrow("a million pixels");
  expect(() => logoOf(Buffer.alloc(500_001))).toThrow("500 KB");
  expect(() => readSettings({ ...BASE, SELLER_LOGO: path.join(folder, "none") })).toThrow(
    "can be read",
  );
});
