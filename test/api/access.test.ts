import { beforeAll, describe, expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import type { Route } from "@/lib/api/http/route";
import { sessionCookie } from "@/test/support/accounts";
import { type ApiOrg, sharedApp } from "@/test/support/app";
import type { ApiClient, HeaderValues } from "@/test/support/client";
import { cardSubscriber } from "@/test/support/payer";
import { handlerPaths, HANDLERS_OF_THE_TABLE, nameOf, pathOf } from "@/test/support/routes";

// Every route is taken to belong to an organization unless it is named here.
const PUBLIC = [
  "GET /metrics",
  "GET /v1/pay-link-payments/{reference}",
  "GET /v1/pay-link-payments/{reference}/pro-forma",
  "GET /v1/pay-links/{token}",
  "POST /api/v1/maya/webhook",
  "POST /v1/mail-stops/{token}",
  "POST /v1/password-resets",
  "POST /v1/password-resets/confirm",
  "POST /v1/pay-links/{token}/checkout",
  "POST /v1/users",
  "POST /v1/webhooks/paybill/{secret}/confirmation",
  "POST /v1/webhooks/paybill/{secret}/validation",
  "POST /v1/webhooks/paystack",
];
const FOR_ANY_USER = [
  "DELETE /v1/sessions",
  "DELETE /v1/sessions/{id}",
  "DELETE /v1/tokens/{id}",
  "GET /v1/account",
  "GET /v1/organizations",
  "GET /v1/sessions",
  "GET /v1/tokens",
  "PATCH /v1/account",
  "POST /v1/account/email",
  "POST /v1/account/password",
  "POST /v1/email-confirmations",
  "POST /v1/email-confirmations/confirm",
  "POST /v1/invitations/accept",
  "POST /v1/organizations",
  "POST /v1/organizations/{id}/leave",
  "POST /v1/staff-invitations/accept",
  "POST /v1/tokens",
];
const OUTSIDE_THE_TABLE = [
  "/api/auth/[...nextauth]",
  "/api/health",
  "/api/health/live",
  "/metrics",
  "/openapi.json",
];

const guarded = ROUTES.filter((route) => !PUBLIC.includes(nameOf(route)));
const ofOrganization = guarded.filter(
  (route) => !FOR_ANY_USER.includes(nameOf(route)) && !route.path.startsWith("/v1/operator/"),
);
const named = (routes: Route[]) => routes.map((route) => [nameOf(route), route] as const);

const app = sharedApp();
let owner: Awaited<ReturnType<typeof cardSubscriber>>;
let outsider: ApiOrg;
let member: ApiOrg;
let cookie: string;

beforeAll(async () => {
  [owner, outsider, member] = await Promise.all([
    cardSubscriber(app),
    app.createOrg(),
    app.createOrg(),
  ]);
  const { organizationId, userId } = owner;
  await app.ctx.db.membership.create({
    data: { organizationId, userId: member.userId, role: "member" },
  });
  cookie = await sessionCookie(app.ctx, userId);
});

const as = (token?: string) => app.client({ token, organizationId: owner.organizationId });

async function call(client: ApiClient, route: Route, headers?: HeaderValues) {
  const { status, body } = await client.send(
    route.method,
    pathOf(route),
    route.body && {},
    headers,
  );
  return [status, body?.code];
}

test("no route or handler is open beyond those listed", () => {
  const withAccess = (access: string) =>
    ROUTES.filter((route) => route.access === access)
      .map(nameOf)
      .sort();
  expect(withAccess("public")).toEqual(PUBLIC);
  expect(withAccess("user")).toEqual(FOR_ANY_USER);
  expect(handlerPaths()).toEqual([...OUTSIDE_THE_TABLE, ...HANDLERS_OF_THE_TABLE].sort());
});

test.each(named(guarded))("%s refuses a stranger", async (_name, route) => {
  const refused = [401, "unauthorized"];
  expect(await call(as(), route)).toEqual(refused);
  expect(await call(as(`${owner.token}x`), route)).toEqual(refused);
  expect(await call(as(), route, { cookie: `${cookie}x` })).toEqual(refused);
});

test.each(named(ofOrganization))(
  "%s refuses another organization's owner, and a member",
  async (_name, route) => {
    expect(await call(as(outsider.token), route)).toEqual([403, "forbidden"]);
    expect(await call(as(member.token), route)).toEqual([403, "forbidden"]);
    if (route.method !== "GET") return;
    const byLink = await app
      .client({ token: outsider.token })
      .get(`${pathOf(route)}?org=${owner.organizationId}`);
    expect(byLink.status).toBe(403);
  },
);

test("ids of one organization find nothing from another", async () => {
  const [payment] = await owner.payments();
  const [invoice] = await owner.read("invoices");
  const invitation = await owner.api.post("/v1/invitations", {
    email: "guest@example.com",
    role: "member",
  });
  const [token] = (await owner.api.get("/v1/tokens")).body.data;
  const ids = [
    payment.id,
    payment.reference,
    invoice.id,
    invoice.number,
    invitation.body.data.id,
    token.id,
    owner.cardId,
    owner.userId,
    owner.organizationId,
  ];

  for (const route of guarded.filter(
    ({ path }) => path.includes("{") && !path.startsWith("/v1/operator/"),
  )) {
    for (const id of ids) {
      const { status } = await outsider.api.send(
        route.method,
        pathOf(route, id),
        route.body && { role: "member" },
      );
      expect([403, 404], `${nameOf(route)} with ${id}`).toContain(status);
    }
  }
  expect(await owner.read("methods")).toHaveLength(1);
});

describe("with the sign-in cookie", () => {
  const writes = ROUTES.filter(({ method }) => method !== "GET");

  test.each(named(writes))("%s refuses another site", async (_name, route) => {
    const labels = [
      { origin: "https://elsewhere.example" },
      { origin: "null" },
      { origin: `${app.url}.elsewhere.example` },
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site", origin: app.url },
    ];
    for (const label of labels) {
      expect(await call(as(), route, { cookie, ...label })).toEqual([403, "cross_site_request"]);
    }
  });

  test("the app's own pages may write", async () => {
    const own = { cookie, origin: app.url, "sec-fetch-site": "same-origin" };
    const reply = await as().send(
      "PATCH",
      "/v1/billing/preferences",
      { promptsEnabled: false },
      own,
    );
    expect(reply.body.data.promptsEnabled).toBe(false);
  });

  test("an Authorization header does not carry the cookie past the check", async () => {
    const headers = { cookie, origin: "https://elsewhere.example", authorization: "Basic eDp5" };
    expect((await as().post("/v1/billing/cancel", {}, headers)).status).toBe(401);
  });

  test("another site cannot read a reply, and nothing may cache one", async () => {
    const { status, headers } = await as().get("/v1/billing/methods", {
      cookie,
      origin: "https://elsewhere.example",
    });
    expect(status).toBe(200);
    expect(headers.get("access-control-allow-origin")).toBeNull();
    expect(headers.get("cache-control")).toBe("no-store");
  });
});
