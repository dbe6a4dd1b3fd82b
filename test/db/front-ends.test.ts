import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { handleApi } from "@/lib/api";
import { checkVariables } from "@/lib/platform/settings/check";
import type { TestOrg } from "@/test/support/organizations";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const FRONT_END = "https://app.example.com";
const SUBSCRIPTION = "/api/v1/organizations/billing/subscription";
let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({
    env: { ALLOWED_ORIGINS: "HTTPS://App.example.com/, http://localhost:5173," },
  });
});
afterAll(() => bed.close());

const send = (method: string, path: string, headers: Record<string, string>, body?: object) =>
  handleApi(
    bed.ctx,
    new Request(`http://localhost${path}`, { method, headers, body: body && JSON.stringify(body) }),
  );

const as = ({ token, organizationId }: TestOrg) => ({
  origin: FRONT_END,
  "sec-fetch-site": "cross-site",
  authorization: `Bearer ${token}`,
  "x-organization-id": organizationId,
});

const preflight = (origin: string) =>
  send("OPTIONS", SUBSCRIPTION, { origin, "access-control-request-method": "GET" });

test("a listed origin passes the preflight, and can read replies and refusals", async () => {
  const asked = await preflight(FRONT_END);
  expect(asked.status).toBe(204);
  expect(asked.headers.get("access-control-allow-headers")).toMatch(
    /authorization.*idempotency-key/,
  );

  const answered = await send("GET", SUBSCRIPTION, as(await bed.createOrg({ currency: "PHP" })));
  const refused = await send("GET", SUBSCRIPTION, { origin: FRONT_END });
  expect([answered.status, refused.status]).toEqual([200, 401]);
  for (const { headers } of [asked, answered, refused]) {
    expect(headers.get("access-control-allow-origin")).toBe(FRONT_END);
    expect(headers.has("access-control-allow-credentials")).toBe(false);
  }
});

test.each(["https://app.example.com.example.net", "http://app.example.com", "null"])(
  "%s does not",
  async (origin) => {
    const { status, headers } = await preflight(origin);
    expect([status, headers.get("access-control-allow-origin")]).toEqual([405, null]);
  },
);

test.each([
  ["GET", SUBSCRIPTION],
  ["POST", "/v1/billing/cancel"],
])("%s with a cookie is refused from a listed origin", async (method, path) => {
  const reply = await send(method, path, { origin: FRONT_END, cookie: "any=thing" });
  expect((await reply.json()).code).toBe("cross_site_request");
});

test.each(["*", "https://*.example.com", "app.example.com", "https://app.example.com/billing"])(
  "ALLOWED_ORIGINS=%s stops the start",
  (ALLOWED_ORIGINS) =>
    expect(() => checkVariables({ ALLOWED_ORIGINS })).toThrow(/^ALLOWED_ORIGINS must/),
);

describe.each([
  ["/v1/billing/pay", "KES", { method: "card", amount: 500 }],
  [
    "/v1/billing/checkout",
    "KES",
    { for: "purchase", plan: "core", seats: 10, billingCycle: "monthly", method: "card" },
  ],
  ["/v1/billing/methods", "KES", { method: "card" }],
  ["/api/v1/maya/create-subscription-checkout", "PHP", {}],
] as const)("%s", (path, currency, body) => {
  const open = async (org: TestOrg, returnUrl: string) =>
    (await send("POST", path, as(org), { ...body, returnUrl })).json();

  test("sends the payer back to the front end, with its own query, after paying or giving up", async () => {
    const org = await bed.createOrg({ currency });
    for (const end of ["payCheckout", "cancelCheckout"] as const) {
      const { reference, checkoutId } = await open(org, `${FRONT_END}/plans?tab=billing`);
      const back = new URL(
        (await bed.sandbox[end]({ checkout: checkoutId ?? reference })).redirectUrl!,
      );
      expect(back.origin + back.pathname).toBe(`${FRONT_END}/plans`);
      expect(Object.fromEntries(back.searchParams)).toMatchObject({ tab: "billing", reference });
      expect(back.searchParams.has("cancelled")).toBe(end === "cancelCheckout");
    }
  });

  test("refuses any other returnUrl, and starts nothing", async () => {
    const org = await bed.createOrg({ currency });
    for (const returnUrl of [
      "https://example.net/",
      "https://app.example.com.example.net/",
      "https://app.example.com@example.net/",
      "https://example.net\\@app.example.com/",
      "https://user@app.example.com/",
      "https://app.example.com:8443/",
      "blob:https://app.example.com/1",
      "javascript:alert(1)",
      "//app.example.com/",
    ]) {
      expect(await open(org, returnUrl), returnUrl).toMatchObject({
        code: "invalid_request",
        details: { returnUrl: expect.any(String) },
      });
    }
    expect(await bed.ctx.db.payment.count({ where: { organizationId: org.organizationId } })).toBe(
      0,
    );
  });
});
