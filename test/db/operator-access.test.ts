import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { handleApi, ROUTES } from "@/lib/api";
import type { Route } from "@/lib/api/http/route";
import { requestSchema } from "@/lib/api/openapi/schemas";
import { issueToken } from "@/lib/identity/tokens";
import { sessionCookie } from "@/test/support/accounts";
import { addStaff, callOperator, serviceKey, staffCookie } from "@/test/support/operator";
import { nameOf, pathOf } from "@/test/support/routes";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi, type Credential } from "../support/call-api";

// A route that is added to the table is walked too.
const FRONT_END = "https://app.example.com";
const guarded = ROUTES.filter(({ access }) => access !== "public");
const ofOperator = ROUTES.filter(({ path }) => path.startsWith("/v1/operator/"));
const ofCustomers = guarded.filter((route) => !ofOperator.includes(route));
const names = (routes: Route[]) => routes.map(nameOf).sort();
const needing = (...levels: string[]) =>
  names(ofOperator.filter(({ access }) => levels.includes(access.replace("operator:", ""))));

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ env: { ALLOWED_ORIGINS: FRONT_END } })));
afterAll(() => bed.close());

const send = (who: Credential, method: string, path: string, body?: string) =>
  handleApi(bed.ctx, new Request(bed.ctx.settings.appUrl + path, { method, headers: who, body }));

/** The routes whose guard lets the caller through, whatever they then make of an empty body. */
async function admitted(who: Credential, routes = ofOperator, ctx = bed.ctx) {
  const passed: Route[] = [];
  for (const route of routes) {
    const request = `${route.method} ${pathOf(route)}`;
    const { status } = await callApi(ctx, who, request, route.body && {});
    expect(status, request).toBeLessThan(500);
    if (status !== 401 && status !== 403) passed.push(route);
  }
  return names(passed);
}

test("operator access and the operator's paths go together, and reading changes nothing", () => {
  expect(names(ROUTES.filter(({ access }) => access.startsWith("operator:")))).toEqual(
    names(ofOperator),
  );
  expect(needing("entitlements", "read").filter((name) => !name.startsWith("GET "))).toEqual([]);
  expect(needing("entitlements").filter((name) => !name.includes("/entitlements/"))).toEqual([]);
  const under = (pattern: RegExp) => names(ofOperator.filter(({ path }) => pattern.test(path)));
  expect(needing("manage")).toEqual(under(/^\/v1\/operator\/(staff|keys)/));
  expect(needing("self")).toEqual(under(/^\/v1\/operator\/me(\/|$)/));
});

test.each([
  ["viewer", ["self", "entitlements", "read"]],
  ["support", ["self", "entitlements", "read", "support"]],
  ["admin", ["self", "entitlements", "read", "support", "admin", "manage"]],
] as const)("the role %s goes no further", async (role, levels) => {
  expect(await admitted(await staffCookie(bed.ctx, role))).toEqual(needing(...levels));
});

test.each([
  ["entitlements", ["entitlements"]],
  ["read", ["entitlements", "read"]],
  ["write", ["entitlements", "read", "support", "admin"]],
] as const)(
  "the scope %s goes no further, and reaches no customer's route",
  async (scope, levels) => {
    const key = await serviceKey(bed.ctx, scope);
    const { organizationId } = await bed.createOrg();
    expect(await admitted({ ...key, "x-organization-id": organizationId }, guarded)).toEqual(
      needing(...levels),
    );
  },
);

test("a customer reaches none of it", async () => {
  const { token, userId } = await bed.createOrg();
  for (const who of [{}, bearer(token), { cookie: await sessionCookie(bed.ctx, userId) }]) {
    expect(await admitted(who)).toEqual([]);
  }
});

test("an admin is nobody in a customer's organization", async () => {
  const { organizationId } = await bed.createOrg();
  const who = { ...(await staffCookie(bed.ctx)), "x-organization-id": organizationId };
  expect(
    await admitted(
      who,
      ofCustomers.filter(({ access }) => access !== "user"),
    ),
  ).toEqual([]);
});

test("staff act only by cookie, with a proved mailbox, and not while disabled", async () => {
  const { db, now } = bed.ctx;
  const { userId: id, browser } = await addStaff(bed.ctx);
  const { token } = await issueToken(bed.ctx, { id, proved: true }, { name: "Own" });
  expect(await admitted({ ...browser, ...bearer(token) })).toEqual([]);
  for (const data of [{ emailVerifiedAt: null }, { emailVerifiedAt: now(), disabledAt: now() }]) {
    await db.user.update({ where: { id }, data });
    expect(await admitted(browser)).toEqual([]);
  }
});

test("before the second factor, an admin reaches only their own authenticator", async () => {
  const { userId, browser } = await addStaff(bed.ctx);
  const live = { ...bed.ctx, settings: { ...bed.ctx.settings, mode: "live" as const } };
  expect(await admitted(browser, ofOperator, live)).toEqual(needing("self"));
  await bed.ctx.db.staff.update({ where: { userId }, data: { enrolledAt: bed.ctx.now() } });
  expect(await admitted(browser)).toEqual(needing("self"));
});

test("a key shows its use, and stops when it is revoked", async () => {
  const admin = await staffCookie(bed.ctx);
  const { data } = await callOperator(bed, "POST /keys", { name: "Reports", scope: "READ" }, admin);
  const listed = async () =>
    (await callOperator(bed, "GET /keys", undefined, admin)).data.find(
      ({ id }: any) => id === data.id,
    );
  const { key, ...view } = data;
  expect(await listed()).toEqual({ ...view, scope: "read", hint: key.slice(-4), lastUsedAt: null });
  expect((await callOperator(bed, "GET /log", undefined, bearer(key))).status).toBe(200);
  expect((await listed()).lastUsedAt).not.toBeNull();
  await callOperator(bed, `DELETE /keys/${data.id}`, undefined, admin);
  expect(await admitted(bearer(key))).toEqual([]);
  expect(await listed()).toBeUndefined();
});

test("the seller's front ends get no CORS here", async () => {
  const asking = { origin: FRONT_END, "access-control-request-method": "GET" };
  const allowed = async (who: Credential, method: string, path: string) =>
    (await send({ ...asking, ...who }, method, path)).headers.get("access-control-allow-origin");
  expect(await allowed({}, "OPTIONS", "/v1/billing/methods")).toBe(FRONT_END);
  expect(await allowed({}, "OPTIONS", "/v1/operator/log")).toBeNull();
  expect(await allowed(await serviceKey(bed.ctx), "GET", "/v1/operator/log")).toBeNull();
});

describe("bad input", () => {
  const VALUES = ["1e999", "-1", "0.5", '""', '"%_\\\\\'"', "null", "true", "[]", '{"toString":1}'];
  const TEXTS = [
    "%00",
    "%ff",
    "%20",
    "%25_%5C'",
    "__proto__",
    "-1",
    "INV-99999999999",
    "9".repeat(3000),
  ];
  const fieldsOf = (schema: Route["body"]) =>
    Object.keys((schema && requestSchema(schema).properties) ?? {});
  let admin: Credential;
  beforeAll(async () => void (admin = await staffCookie(bed.ctx)));

  test.each(ofOperator.map((route) => [nameOf(route), route] as const))(
    "to %s gives no fault",
    async (_name, route) => {
      const { method, path, body, query } = route;
      const status = async (to: string, text?: string) =>
        (await send(admin, method, to, text)).status;
      const empty = body && "{}";
      for (const text of TEXTS) {
        if (path.includes("{"))
          expect([400, 404], text).toContain(await status(pathOf(route, text), empty));
        for (const field of fieldsOf(query)) {
          expect(
            await status(`${pathOf(route)}?${field}=${text}`, empty),
            `${field}=${text}`,
          ).toBeLessThan(500);
        }
      }
      if (!body) return;
      for (const text of ["{", "null", "[]", '{"reason":"a\\u0000"}']) {
        expect(await status(pathOf(route), text), text).toBe(400);
      }
      expect(await status(pathOf(route), `"${"x".repeat(64 * 1024)}"`)).toBe(413);
      for (const json of VALUES) {
        const text = `{${fieldsOf(body).map((field) => `"${field}":${json}`)}}`;
        expect(await status(pathOf(route), text), text).toBeLessThan(500);
      }
    },
  );
});
