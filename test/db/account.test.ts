import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { disableUser, enableUser } from "@/lib/identity/account/disable";
import { authenticate } from "@/lib/identity/authenticate";
import { startSession } from "@/lib/identity/sessions";
import { createToken } from "@/lib/identity/tokens";
import { DAY_MS } from "@/lib/pricing/calendar";
import { uniqueEmail } from "@/test/support/organizations";
import {
  browserOf,
  latestLink,
  queuedMails,
  resetPasswordOf,
  signUpAs,
} from "@/test/support/people";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi, type Credential } from "../support/call-api";

const [password, another] = ["lantern gravel orbit", "meadow kettle violin"];
let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ now: new Date() })));
afterAll(() => bed.close());

const call = (who: Credential, request: string, body?: object) =>
  callApi(bed.ctx, who, request, body);
const status = async (who: Credential) => (await call(who, "GET /v1/organizations")).status;
const organizationsOf = async (who: Credential) =>
  (await call(who, "GET /v1/organizations")).data.map(({ id }: any) => id);
const tokenOf = async (who: Credential) =>
  bearer((await call(who, "POST /v1/tokens", { name: "Script" })).data.token);
const confirm = async (who: Credential, to: string, kind = "confirm_email") =>
  call(who, "POST /v1/email-confirmations/confirm", { token: await latestLink(bed.ctx, to, kind) });
const askToMove = (who: Credential, email: string, currentPassword = password) =>
  call(who, "POST /v1/account/email", { email, currentPassword });

async function newcomer() {
  const email = uniqueEmail();
  return { email, browser: await signUpAs(bed.ctx, email, password) };
}

describe("proving a mailbox", () => {
  test("confirming opens what was given, to tokens made before too, and they outlast a reset", async () => {
    const { email, browser } = await newcomer();
    const token = await tokenOf(browser);
    const { organizationId } = await bed.createOrg({ ownerEmail: email });
    expect(await organizationsOf(token)).toEqual([]);
    expect((await confirm((await newcomer()).browser, email)).status).toBe(403);
    expect((await confirm(browser, email)).data.emailVerified).toBe(true);
    expect((await confirm(browser, email)).code).toBe("invalid_link");
    expect(await organizationsOf(browser)).toEqual([organizationId]);
    await resetPasswordOf(bed.ctx, email, another);
    expect(await organizationsOf(token)).toEqual([organizationId]);
  });

  test("a program can sign up, make a token, accept an invitation with it and carry on", async () => {
    const { email, browser } = await newcomer();
    const [token, owner] = [await tokenOf(browser), await bed.createOrg()];
    const asOwner = { ...bearer(owner.token), "x-organization-id": owner.organizationId };
    await call(asOwner, "POST /v1/invitations", { email, role: "billing" });
    const link = { token: await latestLink(bed.ctx, email, "invitation") };
    await call(token, "POST /v1/invitations/accept", link);
    for (const who of [token, browser])
      expect(await organizationsOf(who)).toEqual([owner.organizationId]);
  });

  test("a stranger cannot spoil what the holder has, or reach what the holder makes", async () => {
    const { email, browser } = await newcomer();
    const given = await bed.createOrg({ ownerEmail: email });
    const holder = bearer(given.token);
    const made = (await call(holder, "POST /v1/organizations", { name: "Made" })).data.id;
    const [{ id }] = (await call(holder, "GET /v1/tokens")).data;
    expect((await call(browser, "GET /v1/tokens")).data).toEqual([]);
    expect((await call(browser, `DELETE /v1/tokens/${id}`)).status).toBe(404);
    expect((await call(browser, `POST /v1/organizations/${made}/leave`)).status).toBe(404);
    expect(
      (await call(browser, "POST /v1/tokens", { name: "X", organizationId: made })).status,
    ).toBe(403);
    expect(await organizationsOf(browser)).toEqual([]);

    await call({}, "POST /v1/password-resets", { email });
    await call(browser, "POST /v1/account/password", {
      currentPassword: password,
      password: another,
    });
    const token = await latestLink(bed.ctx, email, "password_reset");
    expect((await call({}, "POST /v1/password-resets/confirm", { token, password })).status).toBe(
      200,
    );
  });

  test("a reset revokes unproved tokens, and says so", async () => {
    const { email, browser } = await newcomer();
    const token = await tokenOf(browser);
    expect((await resetPasswordOf(bed.ctx, email, another)).message).toMatch(/tokens .* revoked/);
    expect([await status(browser), await status(token)]).toEqual([401, 401]);
  });

  test("a sign-in or a new token that is under way does not outlive a reset", async () => {
    const { email, browser } = await newcomer();
    const sender = (await authenticate(bed.ctx, new Headers(browser), null))!;
    const checked = await bed.ctx.db.user.findUniqueOrThrow({ where: { email } });
    await resetPasswordOf(bed.ctx, email, another);
    await expect(createToken(bed.ctx, sender, { name: "Late" })).rejects.toThrow(/signed out/);
    expect(await startSession(bed.ctx, checked, new Headers())).toBeNull();
  });

  test("a link lasts three days, and another can be asked for", async () => {
    const { email, browser } = await newcomer();
    bed.advance(3 * DAY_MS);
    expect((await confirm(browser, email)).code).toBe("invalid_link");
    await call(browser, "POST /v1/email-confirmations");
    expect((await confirm(browser, email)).status).toBe(200);
  });
});

describe("changing the address", () => {
  test("it needs the password and the new mailbox, and the old one is told and cut off", async () => {
    const [{ email, browser }, next] = [await newcomer(), uniqueEmail()];
    expect((await askToMove(browser, next, "wrong")).details).toHaveProperty("currentPassword");
    expect((await askToMove(browser, (await newcomer()).email)).code).toBe("email_taken");
    await askToMove(browser, ` ${next.toUpperCase()}`);
    await call({}, "POST /v1/password-resets", { email });
    expect((await call(browser, "GET /v1/account")).data).toMatchObject({
      email,
      pendingEmail: next,
    });

    const { data } = await confirm(browser, next, "confirm_new_email");
    expect(data).toMatchObject({ email: next, emailVerified: true, pendingEmail: null });
    expect(await queuedMails(bed.ctx, email, "email_changed")).toMatchObject([{ email: next }]);
    expect((await confirm(browser, email)).code).toBe("invalid_link");
    const token = await latestLink(bed.ctx, email, "password_reset");
    expect((await call({}, "POST /v1/password-resets/confirm", { token, password })).status).toBe(
      400,
    );
    expect(await status(await browserOf(bed.ctx, next, password))).toBe(200);
  });

  test("it is refused when someone took the address meanwhile", async () => {
    const [{ browser }, next] = [await newcomer(), uniqueEmail()];
    await askToMove(browser, next);
    await bed.createOrg({ ownerEmail: next });
    expect((await confirm(browser, next, "confirm_new_email")).code).toBe("email_taken");
  });
});

describe("passwords", () => {
  test.each([
    ["12345678", /too common/],
    ["P@ssw0rd", /too common/],
    ["Password1!", /too common/],
    ["１２３４５６７８", /too common/],
    ["zzzzzzzzzzzzz", /simple pattern/],
    ["wanjiku.demo@example.com", /email address/],
  ])("%s is refused, with the reason", async (chosen, reason) => {
    const body = { email: "wanjiku.demo@example.com", password: chosen };
    expect((await call({}, "POST /v1/users", body)).details.password).toMatch(reason);
  });

  test("a reset and a change refuse them too, and lose nothing", async () => {
    const { email, browser } = await newcomer();
    const weak = { currentPassword: password, password: "12345678" };
    expect((await call(browser, "POST /v1/account/password", weak)).status).toBe(400);
    expect((await resetPasswordOf(bed.ctx, email, weak.password)).status).toBe(400);
    const token = await latestLink(bed.ctx, email, "password_reset");
    expect((await call({}, "POST /v1/password-resets/confirm", { token, password })).status).toBe(
      200,
    );
  });

  test("a change keeps this browser and the tokens, and is mailed", async () => {
    const { email, browser } = await newcomer();
    await confirm(browser, email);
    const [other, token] = [await browserOf(bed.ctx, email, password), await tokenOf(browser)];
    const change = (currentPassword: string) =>
      call(browser, "POST /v1/account/password", { currentPassword, password: another });
    expect((await change("wrong")).status).toBe(400);
    expect((await change(password)).status).toBe(200);
    expect(await Promise.all([browser, other, token].map(status))).toEqual([200, 401, 200]);
    await expect(browserOf(bed.ctx, email, password)).rejects.toThrow(/do not match/);
    expect(await queuedMails(bed.ctx, email, "password_changed")).toHaveLength(1);
  });
});

describe("sessions", () => {
  test("each browser is listed, and only its own user can end it", async () => {
    const { email, browser } = await newcomer();
    const agent = "Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0";
    const phone = await browserOf(bed.ctx, email, password, { "user-agent": agent });
    const odd = await browserOf(bed.ctx, email, password, { "user-agent": "Call us now/1.0 (x)" });
    const { data } = await call(browser, "GET /v1/sessions");
    expect(data).toMatchObject([
      { browser: "Unknown browser", current: false },
      { browser: "Firefox on Android", current: false },
      { current: true },
    ]);
    const end = `DELETE /v1/sessions/${data[1].id}`;
    expect((await call((await newcomer()).browser, end)).status).toBe(404);
    await call(browser, end);
    expect([await status(phone), await status(odd)]).toEqual([401, 200]);
    await call(browser, "DELETE /v1/sessions");
    expect([await status(odd), await status(browser)]).toEqual([401, 200]);
  });

  test("one that is not seen for 30 days ends", async () => {
    const { browser } = await newcomer();
    bed.advance(30 * DAY_MS - 1);
    expect(await status(browser)).toBe(200);
    bed.advance(1);
    expect(await status(browser)).toBe(401);
  });
});

test("a disabled user has no way in until enabled, and then only old sessions stay ended", async () => {
  const { email, userId, token } = await bed.createOrg({ password });
  const browser = await browserOf(bed.ctx, email, password);
  await disableUser(bed.ctx, userId);
  await expect(browserOf(bed.ctx, email, password)).rejects.toThrow(/is disabled/);
  await expect(browserOf(bed.ctx, email, "wrong")).rejects.toThrow(/do not match/);
  await expect(bed.createOrg({ ownerEmail: email })).rejects.toThrow(/enable-user/);
  expect((await resetPasswordOf(bed.ctx, email, another)).status).toBe(400);
  await enableUser(bed.ctx, userId);
  expect([await status(browser), await status(bearer(token))]).toEqual([401, 200]);
});
