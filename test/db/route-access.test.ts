import { afterAll, beforeAll, expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import type { Route } from "@/lib/api/http/route";
import { sessionCookie } from "@/test/support/accounts";
import { uniqueEmail } from "@/test/support/organizations";
import { signUpAs } from "@/test/support/people";
import { nameOf, pathOf } from "@/test/support/routes";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi, type Credential } from "../support/call-api";

// A route that is added to the table is walked too. test/api/access.test.ts pins the open ones.
const guarded = ROUTES.filter(
  ({ access }) => access !== "public" && !access.startsWith("operator:"),
);
const ofAccount = guarded.filter(({ access }) => access === "user");
const ofOrganization = guarded.filter(({ access }) => access !== "user");
const ofBilling = ofOrganization.filter(({ path }) => !/^\/v1\/(members|invitations)/.test(path));
const names = (routes: Route[]) => routes.map(nameOf).sort();

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

/** The routes whose guard lets the caller through, whatever they then make of an empty body. */
async function admitted(who: Credential, organizationId?: string, routes = guarded) {
  const headers = { ...who, ...(organizationId && { "x-organization-id": organizationId }) };
  const passed: Route[] = [];
  for (const route of routes) {
    const request = `${route.method} ${pathOf(route)}`;
    const { status } = await callApi(bed.ctx, headers, request, route.body && {});
    expect(status, request).toBeLessThan(500);
    if (status !== 401 && status !== 403) passed.push(route);
  }
  return names(passed);
}

async function tokenOf(browser: Credential, terms: object = {}) {
  const { data } = await callApi(bed.ctx, browser, "POST /v1/tokens", { name: "Walk", ...terms });
  return bearer(data.token);
}

async function ownerOfTwo() {
  const { email, userId, organizationId } = await bed.createOrg();
  const other = await bed.createOrg({ ownerEmail: email });
  const browser = { cookie: await sessionCookie(bed.ctx, userId) };
  return { browser, organizationId, otherId: other.organizationId };
}

test.each([
  [
    "billing:read",
    ofBilling.filter(({ method, access }) => method === "GET" && access === "billing:read"),
  ],
  ["billing:pay", ofBilling],
  ["all", ofOrganization],
])("a token for one organization with the scope %s goes no further", async (scope, allowed) => {
  const { browser, organizationId, otherId } = await ownerOfTwo();
  const token = await tokenOf(browser, { organizationId, scope });
  const expected = [...names(allowed), "GET /v1/organizations"].sort();
  expect(await admitted(token, organizationId)).toEqual(expected);
  expect(await admitted(token)).toEqual(expected);
  expect(await admitted(token, otherId)).toEqual(["GET /v1/organizations"]);
  const { data } = await callApi(bed.ctx, token, "GET /v1/organizations");
  expect(data).toMatchObject([{ id: organizationId }]);
});

test("a billing token for all organizations cannot touch a team or the account", async () => {
  const { browser, otherId } = await ownerOfTwo();
  const token = await tokenOf(browser, { scope: "billing:pay" });
  expect(await admitted(token, otherId)).toEqual(
    [...names(ofBilling), "GET /v1/organizations"].sort(),
  );
});

test("a token without limits does all but change how its user signs in", async () => {
  const { browser, otherId } = await ownerOfTwo();
  const token = await tokenOf(browser);
  expect(await admitted(token, otherId, ofOrganization)).toEqual(names(ofOrganization));
  expect(await admitted(token, otherId, ofAccount)).toEqual([
    "DELETE /v1/tokens/{id}",
    "GET /v1/account",
    "GET /v1/organizations",
    "GET /v1/tokens",
    "POST /v1/invitations/accept",
    "POST /v1/organizations",
    "POST /v1/organizations/{id}/leave",
  ]);
});

test("an unproved account has every route in its own organization, and none in a given one", async () => {
  const email = uniqueEmail();
  const browser = await signUpAs(bed.ctx, email, "lantern gravel orbit");
  const token = await tokenOf(browser);
  const given = await bed.createOrg({ ownerEmail: email });
  // Without a header, the Maya routes look for an organization that the caller owns.
  for (const named of [given.organizationId, undefined]) {
    for (const who of [browser, token])
      expect(await admitted(who, named, ofOrganization)).toEqual([]);
  }
  const own = await callApi(bed.ctx, token, "POST /v1/organizations", { name: "Own" });
  expect(await admitted(browser, own.data.id)).toEqual(names(guarded));
  expect(await admitted(token, own.data.id, ofOrganization)).toEqual(names(ofOrganization));
});

test("a disabled user has no route", async () => {
  const { userId, token, organizationId } = await bed.createOrg();
  const cookie = await sessionCookie(bed.ctx, userId);
  await bed.ctx.db.user.update({ where: { id: userId }, data: { disabledAt: new Date() } });
  for (const who of [{ cookie }, bearer(token)])
    expect(await admitted(who, organizationId)).toEqual([]);
});
