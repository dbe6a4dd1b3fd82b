import { afterAll, beforeAll, expect, test } from "vitest";
import { signInOverHttp } from "@/test/support/accounts";
import { type Stack, startStack } from "@/test/support/stack";

let stack: Stack;
beforeAll(
  async () =>
    void (stack = await startStack({
      env: {
        RATE_LIMIT_PER_MINUTE: "10",
        METRICS_TOKEN: "",
        ALLOWED_ORIGINS: "https://app.example.com",
      },
      workers: 0,
    })),
);
afterAll(() => stack.close());

test("a caller over the limit is told how long to wait, and others are not held up", async () => {
  const [busy, other] = await Promise.all([stack.createOrg(), stack.createOrg()]);
  const replies = await Promise.all(
    Array.from({ length: 12 }, () => busy.api.get("/v1/billing/methods")),
  );
  const refused = replies.filter(({ status }) => status !== 200);

  expect(refused.map(({ status, body }) => [status, body.code])).toEqual(
    Array(2).fill([429, "rate_limited"]),
  );
  expect(refused[0]?.headers.get("retry-after")).toMatch(/^([1-9]|[1-5]\d|60)$/);
  expect((await busy.api.get("/api/v1/subscription/my-payments")).body.statusCode).toBe(429);
  expect((await other.api.get("/v1/billing/methods")).status).toBe(200);
});

test("one number gets five unpaid prompts, however many organizations ask and however they spell it", async () => {
  const spellings = [
    "0712000111",
    "712000111",
    "+254712000111",
    "254 712 000 111",
    "0712-000-111",
    "00254712000111",
    "2540712000111",
  ];
  const prompt = async (phone: string) =>
    (await stack.createOrg()).api.post("/v1/billing/pay", {
      method: "mobile_money",
      amount: 100,
      phone,
    });
  const refused = (await Promise.all(spellings.map(prompt))).filter(({ status }) => status !== 200);

  expect(refused.map(({ body }) => body.code)).toEqual(["rate_limited", "rate_limited"]);
  expect(Number(refused[0]?.headers.get("retry-after"))).toBeGreaterThan(14 * 60);
  expect(await stack.sandbox.listTransactions({ kind: "prompt" })).toHaveLength(5);
  expect((await prompt("0712000222")).status).toBe(200);
});

test("a browser that has signed in is not locked out by wrong passwords from its own network", async () => {
  const password = "correct horse";
  const { email } = await stack.createOrg({ password });
  const { cookie } = await signInOverHttp(stack, email, password);
  const known = cookie.split("; ").filter((each) => each.includes(".browser="));
  expect(known).toHaveLength(1);
  for (let guess = 0; guess < 10; guess++) await signInOverHttp(stack, email, "wrong");
  expect((await signInOverHttp(stack, email, password)).error).toMatch(/^Too many failed sign-ins/);

  const csrf = await stack.client().get("/api/auth/csrf");
  const cookies = [...known, ...csrf.headers.getSetCookie().map((each) => each.split(";")[0])];
  const form = { ...csrf.body, email, password, json: "true" };
  const { headers } = await stack
    .client()
    .post("/api/auth/callback/credentials", form, { cookie: cookies.join("; ") });
  expect(headers.getSetCookie().join()).toContain(".session=");
});

test.each(["/v1/billing/pay", "/api/v1/subscription/my-payments"])(
  "a listed origin's preflight of %s passes",
  async (path) => {
    const origin = "https://app.example.com";
    const asked = { origin, "access-control-request-method": "POST" };
    const { status, headers } = await fetch(stack.url + path, {
      method: "OPTIONS",
      headers: asked,
    });
    expect([status, headers.get("access-control-allow-origin")]).toEqual([204, origin]);
  },
);

test("without METRICS_TOKEN there are no metrics", async () => {
  expect((await stack.client().get("/metrics", { authorization: "Bearer " })).status).toBe(404);
});
