import { TOTP } from "otpauth";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { inviteStaff } from "@/lib/identity/staff/invitations";
import { setStaffRole } from "@/lib/identity/staff/members";
import { eraseUser } from "@/lib/privacy/erase";
import { addStaff, callOperator, staffCookie } from "@/test/support/operator";
import { uniqueEmail } from "@/test/support/organizations";
import {
  browserOf,
  latestLink,
  queuedMails,
  resetPasswordOf,
  signUpAs,
} from "@/test/support/people";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { callApi, type Credential } from "../support/call-api";

const PASSWORD = "lantern gravel orbit";
const [STEP, HOUR] = [30_000, 3_600_000];

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ now: "2027-04-01T09:00:00Z" })));
afterAll(() => bed.close());

const as = (who: Credential, request: string, body?: unknown) =>
  callOperator(bed, request, body, who);
const door = async (who: Credential) => (await as(who, "GET /log")).code ?? "open";
const linkOf = (email: string) => latestLink(bed.ctx, email, "staff_invitation");
const accept = (who: Credential, token?: string) =>
  callApi(bed.ctx, who, "POST /v1/staff-invitations/accept", { token });

describe("the staff", () => {
  test("always has an admin, even when two remove each other at once", async () => {
    const [one, two, disabled] = [
      await addStaff(bed.ctx),
      await addStaff(bed.ctx),
      await addStaff(bed.ctx),
    ];
    await bed.ctx.db.user.update({
      where: { id: disabled.userId },
      data: { disabledAt: bed.ctx.now() },
    });
    const results = await Promise.allSettled(
      [one, two].map(({ userId }) => setStaffRole(bed.ctx, userId, null)),
    );
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    const [gone, last] = results[0]?.status === "fulfilled" ? [one, two] : [two, one];
    expect(await door(gone.browser)).toBe("forbidden");
    expect((await as(last.browser, `PATCH /staff/${last.userId}`, { role: "viewer" })).code).toBe(
      "last_admin",
    );
    const user = await bed.ctx.db.user.findUniqueOrThrow({ where: { id: last.userId } });
    await expect(eraseUser(bed.ctx, user)).rejects.toThrow("only admin");
  });

  test("is joined once, by the invited address, with the latest link", async () => {
    const admin = await staffCookie(bed.ctx);
    const email = uniqueEmail();
    const [earlier, browser] = [
      await signUpAs(bed.ctx, email, PASSWORD),
      await browserOf(bed.ctx, email, PASSWORD),
    ];
    await as(admin, "POST /staff-invitations", { email, role: "admin" });
    const replaced = await linkOf(email);
    await as(admin, "POST /staff-invitations", {
      email: ` ${email.toUpperCase()}`,
      role: "Support",
    });
    const token = await linkOf(email);
    expect(await door(browser)).toBe("forbidden");
    expect((await accept(browser, replaced)).code).toBe("invalid_link");
    expect((await accept(admin, token)).code).toBe("forbidden");
    expect((await accept(browser, token)).status).toBe(200);
    expect((await accept(browser, token)).code).toBe("invalid_link");
    expect((await as(browser, "GET /me")).data).toMatchObject({ role: "support", owes: null });
    expect(await door(earlier)).toBe("unauthorized");
    expect((await as(admin, "POST /staff-invitations", { email, role: "admin" })).code).toBe(
      "already_member",
    );
  });

  test("is not joined after a withdrawal, the inviter's demotion or a week", async () => {
    const inviter = await addStaff(bed.ctx);
    const email = uniqueEmail();
    const browser = await signUpAs(bed.ctx, email, PASSWORD);
    for (const spoil of [
      (id: string) => as(inviter.browser, `DELETE /staff-invitations/${id}`),
      () => setStaffRole(bed.ctx, inviter.userId, "viewer"),
      () => bed.advance(7 * 24 * HOUR),
    ]) {
      await spoil((await inviteStaff(bed.ctx, inviter.userId, { email, role: "admin" })).id);
      expect((await accept(browser, await linkOf(email))).code).toBe("invalid_link");
    }
  });
});

describe("the authenticator app", () => {
  const own = { currentPassword: PASSWORD };
  const codeOf = (secret: string, steps = 0) =>
    new TOTP({ secret }).generate({ timestamp: bed.ctx.now().getTime() + steps * STEP });
  const give = async (who: Credential, oneTimeCode: string) =>
    (await as(who, "POST /me/code", { oneTimeCode })).error ?? "taken";

  async function joined() {
    const email = uniqueEmail();
    await inviteStaff(bed.ctx, null, { email, role: "admin" });
    const browser = await signUpAs(bed.ctx, email, PASSWORD);
    await accept(browser, await linkOf(email));
    const { id } = await bed.ctx.db.user.findUniqueOrThrow({ where: { email } });
    return {
      id,
      email,
      browser,
      signIn: (password = PASSWORD) => browserOf(bed.ctx, email, password),
    };
  }

  async function enrolled() {
    const person = await joined();
    const { secret } = (await as(person.browser, "POST /me/authenticator", own)).data;
    const { data } = await as(person.browser, "POST /me/authenticator/confirm", {
      oneTimeCode: codeOf(secret),
    });
    const code = (steps?: number) => codeOf(secret, steps);
    const wrong = () =>
      ["000000", "111111", "222222", "333333"].find(
        (guess) => ![-1, 0, 1].map(code).includes(guess),
      )!;
    return { ...person, code, wrong, recoveryCodes: data.recoveryCodes as [string, string] };
  }

  const alerts = async (email: string) =>
    (await queuedMails(bed.ctx, email, "authenticator")).map(({ change }) => change);

  test("is required in live mode, and set up with the password, in one browser", async () => {
    const live = { ctx: { ...bed.ctx, settings: { ...bed.ctx.settings, mode: "live" as const } } };
    const { browser, signIn, email } = await joined();
    const other = await signIn();
    const call = (request: string, body?: unknown, who = browser) =>
      callOperator(live, request, body, who);
    expect((await call("GET /log")).code).toBe("second_factor_required");
    expect((await call("POST /me/authenticator", { currentPassword: "a guess" })).status).toBe(400);
    const { secret, uri } = (await call("POST /me/authenticator", own)).data;
    expect(new URL(uri).searchParams.get("secret")).toBe(secret);
    const confirm = (oneTimeCode: string, who = browser) =>
      call("POST /me/authenticator/confirm", { oneTimeCode }, who);
    expect((await confirm(codeOf(secret), other)).status).toBe(404);
    expect((await confirm("no code")).status).toBe(400);
    const { recoveryCodes } = (await confirm(codeOf(secret))).data;
    expect(new Set(recoveryCodes).size).toBe(10);
    expect([(await call("GET /log")).status, await door(other)]).toEqual([200, "unauthorized"]);
    expect((await call("POST /me/authenticator/remove", own)).code).toBe("forbidden");
    expect(await alerts(email)).toEqual(["enrolled"]);
    const stored = JSON.stringify([
      await bed.ctx.db.staff.findMany(),
      await bed.ctx.db.action.findMany(),
      bed.logs(),
    ]);
    for (const kept of [secret, recoveryCodes[0]]) expect(stored).not.toContain(kept);
  });

  test("opens one browser for twelve hours with each code", async () => {
    const { signIn, code } = await enrolled();
    const browsers = [await signIn(), await signIn()] as const;
    expect(await give(browsers[0], code())).toContain("has been used");
    bed.advance(4 * STEP);
    for (const steps of [-2, 2])
      expect(await give(browsers[0], code(steps))).toContain("not right");
    await Promise.all(browsers.map((who) => give(who, code(1).replace(/^.../, " $& "))));
    const doors = await Promise.all(browsers.map(door));
    expect(doors.toSorted()).toEqual(["open", "second_factor_required"]);
    const opened = browsers[doors.indexOf("open")]!;
    bed.advance(12 * HOUR - 1);
    expect(await door(opened)).toBe("open");
    bed.advance(1);
    expect(await door(opened)).toBe("second_factor_required");
  });

  test("locks after ten wrong codes, until a recovery code, which works once", async () => {
    const { signIn, code, wrong, recoveryCodes, email } = await enrolled();
    const browser = await signIn();
    const answers = await Promise.all(Array.from({ length: 14 }, () => give(browser, wrong())));
    expect(answers.filter((answer) => answer.includes("not right"))).toHaveLength(9);
    bed.advance(48 * HOUR);
    expect(await give(browser, code())).toContain("locked");
    expect(await give(browser, recoveryCodes[0].toLowerCase().replaceAll("-", " "))).toBe("taken");
    expect((await as(browser, "GET /me")).data).toMatchObject({ owes: null, recoveryCodesLeft: 9 });
    const next = await signIn();
    expect(await give(next, recoveryCodes[0])).toContain("not right");
    await as(browser, "POST /me/recovery-codes", own);
    expect(await give(next, recoveryCodes[1])).toContain("not right");
    expect(await give(next, code())).toBe("taken");
    expect(await alerts(email)).toEqual(["enrolled", "locked", "recovered"]);
  });

  test("outlasts a password reset, which gives no way round it", async () => {
    const { id, email, signIn, code } = await enrolled();
    const currentPassword = "another walnut compass";
    await resetPasswordOf(bed.ctx, email, currentPassword);
    const browser = await signIn(currentPassword);
    for (const request of [
      "POST /me/authenticator",
      "POST /me/authenticator/confirm",
      "POST /me/authenticator/remove",
      "POST /me/recovery-codes",
      `DELETE /staff/${id}/authenticator`,
    ]) {
      const reply = await as(browser, request, { currentPassword, oneTimeCode: "123456" });
      expect(reply.code, request).toBe("second_factor_required");
    }
    expect(await give(browser, code(1))).toBe("taken");
  });

  test("is reset by another admin, which signs its owner out", async () => {
    const { id, email, browser, signIn, recoveryCodes } = await enrolled();
    const reset = `DELETE /staff/${id}/authenticator`;
    expect((await as(browser, reset)).code).toBe("forbidden");
    expect((await as(await staffCookie(bed.ctx), reset)).status).toBe(200);
    expect(await door(browser)).toBe("unauthorized");
    expect(await give(await signIn(), recoveryCodes[0])).toContain("no authenticator app");
    expect(await alerts(email)).toEqual(["enrolled", "removed"]);
  });
});
