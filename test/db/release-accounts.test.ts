import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { readSession } from "@/lib/identity/session-cookie";
import { signOut } from "@/lib/identity/sessions";
import { sha256 } from "@/lib/platform/secrets";
import { fileOf, readEntries } from "@/test/release/files";
import { type Installation, install } from "@/test/release/installation";
import { addressOf, END, type Keepsakes, PASSWORD } from "@/test/release/story";
import { browserOf, resetPasswordOf } from "@/test/support/people";
import { bearer, callApi, type Credential } from "../support/call-api";

const kept = readEntries(fileOf("0500f19", "keepsakes.jsonl")) as Keepsakes;
const { renewed, yearly } = kept.organizations;

/** Someone signed up with the address and made a token, and the address was then given a role. */
const signedUp = (name: string, resets: number) => `
  INSERT INTO users (id, email, password_hash, session_version)
  SELECT 'usr_${name}', '${addressOf(name)}', password_hash, ${resets}
  FROM users WHERE email = '${addressOf("signed-in")}';
  INSERT INTO api_tokens (id, user_id, name, hash, hint)
  VALUES ('tok_${name}', 'usr_${name}', 'Issued by the operator', '${sha256(name)}', 'hint');
  INSERT INTO memberships (user_id, organization_id, role)
  VALUES ('usr_${name}', '${renewed.organizationId}', 'billing');`;

let app: Installation;
beforeAll(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: END });
  app = await install("0500f19", signedUp("unproved", 0) + signedUp("reclaimed", 1));
});
afterAll(async () => {
  await app.close();
  vi.useRealTimers();
});

async function reach(who: Credential) {
  const { status, data } = await callApi(app.ctx, who, "GET /v1/organizations");
  return data?.map(({ id }: any) => id).sort() ?? status;
}

test.each(["unproved", "reclaimed"])(
  "the token of the %s account keeps what it had, gains nothing, and ends at a reset",
  async (name) => {
    const email = addressOf(name);
    const { output } = await app.admin("create-org", "--name", "Given", "--owner", email);
    expect(await reach(bearer(name))).toEqual([renewed.organizationId]);
    await resetPasswordOf(app.ctx, email, PASSWORD);
    expect(await reach(bearer(name))).toBe(401);
    expect(await reach(await browserOf(app.ctx, email, PASSWORD))).toEqual(
      [renewed.organizationId, JSON.parse(output).organizationId].sort(),
    );
  },
);

test("the token that create-org printed outlasts the owner's first password", async () => {
  expect((await resetPasswordOf(app.ctx, addressOf("yearly"), PASSWORD)).status).toBe(200);
  expect(await reach(bearer(yearly.token))).toEqual([yearly.organizationId]);
});

test("its cookie is listed as a session, and ends at sign-out", async () => {
  const browser = { cookie: kept.cookie };
  const { data } = await callApi(app.ctx, browser, "GET /v1/sessions");
  expect(data).toMatchObject([{ browser: null, current: true }]);
  await signOut(app.ctx, await readSession(app.ctx.settings, new Headers(browser)));
  expect(await reach(browser)).toBe(401);
});
