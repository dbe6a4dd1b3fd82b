import { once } from "node:events";
import { request } from "node:http";
import { beforeAll, describe, expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import type { Route } from "@/lib/api/http/route";
import { requestSchema } from "@/lib/api/openapi/schemas";
import { sessionCookie } from "@/test/support/accounts";
import { type ApiOrg, sharedApp } from "@/test/support/app";
import type { Reply } from "@/test/support/client";
import { cardSubscriber, target } from "@/test/support/payer";
import { nameOf, pathOf } from "@/test/support/routes";

const app = sharedApp();
let kenyan: ApiOrg;
let philippine: ApiOrg;
let cookie: string;
beforeAll(async () => {
  [kenyan, philippine] = await Promise.all([
    cardSubscriber(app),
    app.createOrg({ currency: "PHP" }),
  ]);
  cookie = await sessionCookie(app.ctx, kenyan.userId);
});

const apiFor = ({ path }: Route) => (path.includes("/maya/") ? philippine : kenyan).api;
const headersFor = ({ takes }: Route) =>
  takes === "cookie" ? { cookie, authorization: undefined } : {};
// The operator's routes change what every test on this stack shares: test/db/operator-access walks them.
const ofCustomers = ROUTES.filter(({ path }) => !path.startsWith("/v1/operator/"));
const named = (keep: (route: Route) => unknown) =>
  ofCustomers.filter(keep).map((route) => [nameOf(route), route] as const);
const fieldsOf = (schema: Route["body"]) => Object.keys(requestSchema(schema!).properties ?? {});
const expectNoFault = ({ status, text }: Reply, sent: string) =>
  expect(status, `${sent.slice(0, 200)} gave ${text}`).toBeLessThan(500);

// Good values for the fields beside the one that is spoiled, so that the request gets far.
const GOOD = {
  ...target("growth", 20),
  method: "card",
  amount: 100,
  email: "nobody@example.com",
  password: "a long enough password",
  currentPassword: "not the password",
  name: "Test",
  role: "member",
  token: "unknown",
};
const GOOD_QUERY = "newPlan=growth&newSeats=20&newCycle=monthly";

// As JSON text, since JavaScript cannot hold all of them.
const UNSTORABLE = ['"a\\u0000b"', '"\\ud800"', '{"\\u0000":1}'];
const ODD_VALUES = [
  "1e999",
  "-1",
  "0.5",
  "99999999999999999999",
  '""',
  '"%_\\\\\'"',
  "null",
  "true",
  "[]",
  '{"toString":1}',
  `"${"9".repeat(9000)}"`,
];
const BROKEN_BODIES = [
  "{",
  '{"a":}',
  "{'a':1}",
  "\0",
  "[".repeat(30_000),
  Buffer.from([0x7b, 0xff, 0x7d]),
];
const NOT_OBJECTS = ["null", "[]", "7", '"text"', "[".repeat(15_000) + "]".repeat(15_000)];
const ODD_TEXT = [
  "%00",
  "%ED%A0%80",
  "%",
  "%ff",
  "%20",
  "%25_%5C'",
  "..%2F..",
  "__proto__",
  "-1",
  "1e999",
  "INV-99999999999",
  "9".repeat(3000),
];

describe.each(named(({ body }) => body))("the body of %s", (_name, route) => {
  const send = (body: unknown) =>
    apiFor(route).send(route.method, pathOf(route), body, headersFor(route));
  const withField = (field: string, json: string) =>
    `${JSON.stringify(GOOD).slice(0, -1)},"${field}":${json}}`;

  test("is refused when it is broken, not an object or too large", async () => {
    for (const body of BROKEN_BODIES) expect((await send(body)).body.code).toBe("invalid_json");
    for (const body of NOT_OBJECTS) expect((await send(body)).body.code).toBe("invalid_request");
    expect((await send({ padding: "x".repeat(64 * 1024) })).status).toBe(413);
  });

  test("names a field that cannot be stored, and survives any other value", async () => {
    for (const field of fieldsOf(route.body)) {
      for (const json of UNSTORABLE) {
        const { status, body } = await send(withField(field, json));
        expect([status, Object.keys(body.details)]).toEqual([400, [field]]);
      }
      for (const json of ODD_VALUES)
        expectNoFault(await send(withField(field, json)), `${field}: ${json}`);
    }
  });
});

test.each(named(({ path }) => path.includes("{")))(
  "odd ids in %s are refused",
  async (_name, route) => {
    for (const text of ODD_TEXT) {
      const { status } = await apiFor(route).send(
        route.method,
        pathOf(route, text),
        route.body && GOOD,
        headersFor(route),
      );
      expect([400, 403, 404], text).toContain(status);
    }
  },
);

test.each(named(({ query }) => query))("odd queries to %s give no fault", async (_name, route) => {
  for (const field of fieldsOf(route.query)) {
    for (const text of [...ODD_TEXT, "1000000", "9007199254740991"]) {
      const path = `${pathOf(route)}?${GOOD_QUERY}&${field}=${text}`;
      expectNoFault(await apiFor(route).get(path), path);
    }
  }
});

test.each(named(() => true))("odd headers to %s give no fault", async (_name, route) => {
  const odd = "\u00ff'%\t" + "x".repeat(4000);
  for (const name of ["authorization", "x-organization-id", "idempotency-key", "x-request-id"]) {
    const reply = await apiFor(route).send(route.method, pathOf(route), route.body && {}, {
      [name]: odd,
    });
    expectNoFault(reply, name);
  }
});

test.each(["/v1/webhooks/paystack", "/api/v1/maya/webhook"])(
  "%s takes up to 1 MB and nothing unsigned",
  async (path) => {
    const { post } = app.client();
    for (const body of [...BROKEN_BODIES, ...NOT_OBJECTS, "x".repeat(1024 * 1024)]) {
      expect((await post(path, body)).status).toBe(401);
    }
    expect((await post(path, "x".repeat(1024 * 1024 + 1))).status).toBe(413);
  },
);

test("a body that does not announce its size is limited too", async () => {
  const response = await fetch(`${app.url}/v1/users`, {
    method: "POST",
    body: new Blob(["x".repeat(65 * 1024)]).stream(),
    duplex: "half",
  } as RequestInit);
  expect(response.status).toBe(413);
});

test("metadata may be 8192 bytes and 5 levels deep, and no more", async () => {
  const { api } = await app.createOrg();
  const pay = (metadata: unknown) =>
    api.post("/v1/billing/pay", { method: "card", amount: 100, metadata });
  const ofBytes = (bytes: number) => ({ a: "x".repeat(bytes - '{"a":""}'.length) });
  const ofDepth = (depth: number): unknown => (depth === 0 ? 1 : { a: ofDepth(depth - 1) });

  for (const metadata of [ofBytes(8193), ofDepth(6), ofDepth(500), { id: 2 ** 53 }]) {
    const { status, body } = await pay(metadata);
    expect([status, Object.keys(body.details)]).toEqual([400, ["metadata"]]);
  }
  expect((await api.get("/v1/billing/payments")).body.data).toEqual([]);
  for (const metadata of [ofBytes(8192), ofDepth(5)]) {
    const { reference } = (await pay(metadata)).body;
    expect((await api.get(`/v1/billing/payments/${reference}`)).body.data.metadata).toEqual(
      metadata,
    );
  }
});

test("an unknown path answers in JSON, in the shape of its API", async () => {
  for (const path of [
    "/v1",
    "/v1/nothing",
    "/v1/billing/pay/more",
    "/v1/%00",
    "/v1/%",
    "/v1/billing/paymentsxcsv",
  ]) {
    const { status, body } = await kenyan.api.get(path);
    expect([status, body], path).toMatchObject([404, { success: false, code: "not_found" }]);
  }
  expect((await kenyan.api.get("/api/v1/nothing")).body).toMatchObject({ statusCode: 404 });
});

test("a wrong verb answers in JSON and names the right ones", async () => {
  for (const route of ROUTES.filter(({ path }) => path.includes("/v1/"))) {
    const { status, body, headers } = await kenyan.api.send("OPTIONS", pathOf(route));
    expect([status, body.code]).toEqual([405, "method_not_allowed"]);
    expect(headers.get("allow")).toContain(route.method);
  }
  expect((await kenyan.api.get("/v1/billing/pay")).status).toBe(405);
});

test.each(["TRACE", "PROPFIND"])("%s is refused without a fault", async (method) => {
  const [reply] = await once(request(`${app.url}/v1/billing/pay`, { method }).end(), "response");
  expect([400, 405]).toContain(reply.resume().statusCode);
});

test("an odd address of a page gives no fault", async () => {
  for (const path of ["/%ff", "/billing/payments/%", "/api/auth/%ff", "/docs?%00=%"]) {
    expectNoFault(await app.client().get(path), path);
  }
});
