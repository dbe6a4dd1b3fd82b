import { expect, test } from "vitest";
import { findMisspellings } from "./misspelt";

test.each([
  ["PAYSTACK_SECRET", "PAYSTACK_SECRET_KEY", true],
  ["PAYSTACK_KEY", "PAYSTACK_SECRET_KEY", true],
  ["PAYSTAK_SECRET_KEY", "PAYSTACK_SECRET_KEY", true],
  ["paystack_secret_key", "PAYSTACK_SECRET_KEY", true],
  ["MAYA_SECRET", "MAYA_SECRET_KEY", true],
  ["ENCRYPTIONKEY", "ENCRYPTION_KEY", true],
  ["DATABASE_URI", "DATABASE_URL", true],
  ["SMTP_ULR", "SMTP_URL", false],
  ["NEXT_AUTH_SECRET", "NEXTAUTH_SECRET", false],
  ["GATEWAY_TIMEOUT", "GATEWAY_TIMEOUT_MS", false],
])("%s is taken for %s", (name, meant, fatal) => {
  expect(findMisspellings({ [name]: "a-secret" })).toEqual([
    { message: `${name} is not a setting. Did you mean ${meant}?`, fatal },
  ]);
});

test("a live Paystack key is noticed under any name that says Paystack", () => {
  expect(findMisspellings({ MY_PAYSTACK_LIVE: "sk_live_abc" })).toMatchObject([{ fatal: true }]);
});

test("other programs' variables, and a slip beside the real setting, pass", () => {
  const names = `PATH HOME HOSTNAME PGPORT POST NODE_ENV NEXTAUTH_URL DATABASE_USER SMTP_HOST
    TEST_DATABASE_URL STRIPE_SECRET_KEY SECRET_KEY JWT_SECRET XDG_DATA_DIRS PAYSTACK_PUBLIC_KEY`;
  const env = Object.fromEntries(names.split(/\s+/).map((name) => [name, "pk_live_abc"]));
  expect(findMisspellings({ ...env, STRIPE_SECRET_KEY: "sk_live_abc" })).toEqual([]);
  expect(findMisspellings({ DATABASE_URI: "a", DATABASE_URL: "b", MAYA_SECRET: "" })).toEqual([]);
});
