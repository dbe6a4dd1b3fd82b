import { describe, expect, test } from "vitest";
import { mailedToken, signInOverHttp } from "@/test/support/accounts";
import { sharedApp } from "@/test/support/app";
import { uniqueEmail } from "@/test/support/organizations";

const app = sharedApp();
const stranger = app.client();
const password = "correct horse";

const statusWith = async (cookie: string, authorization?: string) =>
  (await stranger.get("/v1/organizations", { cookie, authorization })).status;

async function signedIn() {
  const org = await app.createOrg({ password });
  return { ...org, ...(await signInOverHttp(app, org.email, password)) };
}

describe("signing up", () => {
  test("an address matches in any letter case and with pasted spaces", async () => {
    const email = uniqueEmail();
    const made = await stranger.post("/v1/users", {
      email: ` ${email.toUpperCase()}\u200b`,
      password,
    });
    expect(made).toMatchObject({ status: 201, body: { data: { email, name: null } } });
    const { cookie } = await signInOverHttp(app, `\u00a0U${email.slice(1)} `, password);
    expect(await statusWith(cookie)).toBe(200);
    const stored = await app.ctx.db.user.findUniqueOrThrow({ where: { email } });
    expect(stored.passwordHash).toMatch(/^\$argon2id\$/);
  });

  test("it never takes over an owner who has no password yet", async () => {
    const { email } = await app.createOrg();
    const reply = await stranger.post("/v1/users", { email, password });
    expect(reply).toMatchObject({ status: 409, body: { code: "email_taken" } });
    expect((await signInOverHttp(app, email, password)).error).toMatch(/do not match/);
  });

  test("of two at once, one wins", async () => {
    const body = { email: uniqueEmail(), password };
    const replies = await Promise.all([1, 2].map(() => stranger.post("/v1/users", body)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
  });

  test("every bad field is named", async () => {
    const reply = await stranger.post("/v1/users", {
      email: "a@",
      password: "short",
      name: "a\nb",
    });
    expect(reply.status).toBe(400);
    expect(Object.keys(reply.body.details)).toEqual(["email", "password", "name"]);
  });
});

describe("the sign-in cookie", () => {
  test("scripts cannot read it, and it opens only the user's organizations", async () => {
    const [{ cookie, headers, organizationId }, other] = [await signedIn(), await app.createOrg()];
    const set = headers.getSetCookie().find((each) => each.includes(".session="));
    expect(set).toMatch(/HttpOnly; SameSite=Lax/i);
    const members = (id: string) =>
      app.client({ organizationId: id }).get("/v1/members", { cookie });
    expect((await members(organizationId)).status).toBe(200);
    expect((await members(other.organizationId)).status).toBe(403);
  });

  test("after signing out, a copy opens nothing, renews nothing and makes no token", async () => {
    const { cookie, email } = await signedIn();
    const otherBrowser = await signInOverHttp(app, email, password);
    const renewal = await stranger.get("/api/auth/session", { cookie });
    const renewed = renewal.headers.getSetCookie().find((each) => each.includes(".session="))!;
    const csrf = await stranger.get("/api/auth/csrf");
    const csrfCookie = csrf.headers.getSetCookie()[0]!.split(";")[0];
    const signOut = (form: object) =>
      stranger.post("/api/auth/signout", form, { cookie: `${cookie}; ${csrfCookie}` });
    await signOut({ json: "true" });
    expect(await statusWith(cookie)).toBe(200);

    await signOut({ ...csrf.body, json: "true" });
    for (const copy of [cookie, renewed.split(";")[0]!]) {
      expect(await statusWith(copy)).toBe(401);
      expect((await stranger.get("/api/auth/session", { cookie: copy })).body).toEqual({});
      expect((await stranger.post("/v1/tokens", { name: "X" }, { cookie: copy })).status).toBe(401);
      expect((await stranger.get("/team", { cookie: copy })).status).toBe(307);
    }
    expect(await statusWith(otherBrowser.cookie)).toBe(200);
  });

  test("a wrong password and an unknown address get the same answer, and no session", async () => {
    const { email } = await app.createOrg({ password });
    const wrong = await signInOverHttp(app, email, "wrong password");
    expect(wrong.error).toMatch(/do not match/);
    expect((await signInOverHttp(app, uniqueEmail(), password)).error).toBe(wrong.error);
    expect(await statusWith(wrong.cookie)).toBe(401);
  });

  test("it does not count when altered, nor beside an Authorization header that fails", async () => {
    const { cookie } = await signedIn();
    expect(await statusWith(cookie.replace(".session=", ".session=x"))).toBe(401);
    for (const authorization of ["Bearer wrong", "Bearer a.b.c", "Bearer", "Basic YTpi", ""]) {
      expect(await statusWith(cookie, authorization), authorization).toBe(401);
    }
  });

  test("another site can neither write with it nor sign anyone in", async () => {
    const { cookie, email } = await signedIn();
    const origin = "https://other.example";
    const write = await stranger.post("/v1/organizations", { name: "X" }, { cookie, origin });
    expect(write.body.code).toBe("cross_site_request");
    const noCsrf = await stranger.post("/api/auth/callback/credentials", { email, password });
    expect(noCsrf.headers.getSetCookie().join()).not.toContain(".session=");
  });

  test.each([
    ["POST", "callback/credentials", "{", 400],
    ["POST", "callback/credentials", "null", 400],
    ["POST", "callback/credentials", { email: "x".repeat(70_000) }, 413],
    ["GET", "callback/credentials", undefined, 404],
    ["POST", "callback/other", {}, 404],
    ["GET", "csrf?callbackUrl=nonsense", undefined, 200],
  ])("odd input %# to %s /api/auth/%s is no fault", async (method, path, body, status) => {
    expect((await stranger.send(method, `/api/auth/${path}`, body)).status).toBe(status);
  });
});

describe("resetting a password", () => {
  const ask = (email: string) => stranger.post("/v1/password-resets", { email });
  const confirm = (token: string, chosen = "a new password") =>
    stranger.post("/v1/password-resets/confirm", { token, password: chosen });

  test("it signs out every browser, and leaves API tokens working", async () => {
    const { email, cookie, api } = await signedIn();
    const session = async () => (await stranger.get("/api/auth/session", { cookie })).body;
    expect(await session()).toMatchObject({ user: { email } });
    await ask(email.toUpperCase());
    const token = await mailedToken(app, email);
    expect((await confirm(token, "short")).body.details).toHaveProperty("password");
    expect(await statusWith(cookie)).toBe(200);

    expect((await confirm(token)).status).toBe(200);
    expect(await statusWith(cookie)).toBe(401);
    expect(await session()).toEqual({});
    expect((await signInOverHttp(app, email, password)).error).toMatch(/do not match/);
    expect(await statusWith((await signInOverHttp(app, email, "a new password")).cookie)).toBe(200);
    expect((await api.get("/v1/members")).status).toBe(200);
  });

  test("of all a user's links, one use succeeds, even at the same moment", async () => {
    const { email } = await app.createOrg();
    await Promise.all([ask(email), ask(email)]);
    const tokens = [await mailedToken(app, email, 1), await mailedToken(app, email, 2)];
    const replies = await Promise.all([...tokens, ...tokens].map((token) => confirm(token)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
  });

  test("the reply does not tell whether an address has an account", async () => {
    const [known, unknown] = [(await app.createOrg()).email, uniqueEmail()];
    const [no, yes] = [await ask(unknown), await ask(known)];
    expect([no.status, no.text.replace(unknown, known)]).toEqual([yes.status, yes.text]);
    await mailedToken(app, known);
    expect(await app.sandbox.listMails({ to: unknown })).toEqual([]);
  });
});

test("the operator disables, enables, exports and erases a user", async () => {
  const { email, api } = await app.createOrg();
  const statusAfter = async (command: string, ...flags: string[]) => {
    expect((await app.admin(command, ` ${email.toUpperCase()}`, ...flags)).code).toBe(0);
    return (await api.get("/v1/account")).status;
  };
  expect(await statusAfter("disable-user")).toBe(401);
  expect(await statusAfter("enable-user")).toBe(200);
  expect(JSON.parse((await app.admin("export-user", email)).stdout).account.email).toBe(email);
  expect(await statusAfter("erase-user")).toBe(200);
  expect(await statusAfter("erase-user", "--yes")).toBe(401);
  expect((await app.admin("export-user", email)).stderr).toContain("No user has the address");
});

describe("API tokens", () => {
  test("one is shown once, and works until it is revoked", async () => {
    const { cookie, api } = await signedIn();
    const made = await stranger.post("/v1/tokens", { name: "Reports" }, { cookie });
    expect(made.status).toBe(201);
    const { id, token } = made.body.data;
    const script = app.client({ token });
    const list = await script.get("/v1/tokens");
    expect(list.body.data[0]).toMatchObject({ id, name: "Reports", hint: token.slice(-4) });
    expect(list.text).not.toContain(token);
    expect(JSON.stringify(await app.ctx.db.apiToken.findUnique({ where: { id } }))).not.toContain(
      token,
    );

    expect((await (await app.createOrg()).api.delete(`/v1/tokens/${id}`)).status).toBe(404);
    expect((await api.delete(`/v1/tokens/${id}`)).status).toBe(200);
    expect((await script.get("/v1/tokens")).status).toBe(401);
    expect((await api.get("/v1/tokens")).text).not.toContain(id);
  });

  test("a token cannot create another", async () => {
    const { api } = await app.createOrg();
    expect((await api.post("/v1/tokens", { name: "More" })).status).toBe(403);
  });
});
