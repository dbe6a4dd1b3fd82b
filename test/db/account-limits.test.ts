import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { acceptInvitation } from "@/lib/identity/accept-invitation";
import { authenticate } from "@/lib/identity/authenticate";
import { invite, listInvitations } from "@/lib/identity/invitations";
import { countVisitor } from "@/lib/identity/limits";
import {
  requestPasswordReset,
  resetPassword,
  userOfResetLink,
} from "@/lib/identity/reset-password";
import { cookieName } from "@/lib/identity/session-cookie";
import { issueToken } from "@/lib/identity/tokens";
import { Refusal } from "@/lib/platform/errors";
import { decrypt } from "@/lib/platform/secrets";
import { DAY_MS, MINUTE_MS } from "@/lib/pricing/calendar";
import { uniqueEmail } from "@/test/support/organizations";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const password = "correct horse";
let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ now: new Date(), env: { RATE_LIMIT_PER_MINUTE: "600" } });
});
afterAll(() => bed.close());

async function queuedToken(to: string) {
  const { rows } = await bed.ctx.pool.query(
    "SELECT payload FROM graphile_worker._private_jobs WHERE payload->>'to' = $1",
    [to],
  );
  const link = decrypt(rows[0].payload.encryptedLink, bed.ctx.settings.encryptionKey);
  return new URL(link).searchParams.get("token")!;
}

/** Makes the attempts all at once, and counts those that the limit let through. */
async function letThrough(attempts: number, attempt: (index: number) => Promise<unknown>) {
  const wasLetThrough = (index: number) =>
    attempt(index).then(
      () => true,
      (error) => {
        if (!(error instanceof Refusal)) throw error;
        return error.code !== "rate_limited";
      },
    );
  const outcomes = await Promise.all(Array.from({ length: attempts }, (_, i) => wasLetThrough(i)));
  return outcomes.filter(Boolean).length;
}

describe("limits", () => {
  test("an address gets five reset links an hour, whether or not it has an account", async () => {
    for (const email of [(await bed.createOrg()).email, uniqueEmail()]) {
      expect(await letThrough(7, () => requestPasswordReset(bed.ctx, email))).toBe(5);
    }
  });

  test("invitations are limited by recipient and by sender", async () => {
    const inviting = async (address: () => string) => {
      const { caller } = await bed.createOrg();
      return () => invite(bed.ctx, caller, { email: address(), role: "member" });
    };
    expect(await letThrough(7, await inviting(() => "guest@example.com"))).toBe(5);
    expect(await letThrough(47, await inviting(uniqueEmail))).toBe(45);
  });

  test("a visitor is known by the address that the nearest proxy wrote", async () => {
    const visit = (from: string) => countVisitor(bed.ctx, new Headers({ "x-forwarded-for": from }));
    expect(await letThrough(62, (i) => visit(`192.0.2.${i}, 198.51.100.1`))).toBe(60);
    expect(await letThrough(1, () => visit("198.51.100.2"))).toBe(1);
  });

  test.each([
    ["one IPv6 /64", (i: number) => `2001:db8:0:7:${i}::${i}`],
    ["one address with any port", (i: number) => `198.51.100.3:${1024 + i}`],
  ])("%s is one visitor", async (_name, address) => {
    const visit = (i: number) =>
      countVisitor(bed.ctx, new Headers({ "x-forwarded-for": address(i) }));
    expect(await letThrough(62, visit)).toBe(60);
  });

  test("a rate limit of 0 turns them off", async () => {
    const ctx = { ...bed.ctx, settings: { ...bed.ctx.settings, rateLimitPerMinute: 0 } };
    expect(await letThrough(7, () => requestPasswordReset(ctx, "off@example.com"))).toBe(7);
  });
});

describe("lifetimes", () => {
  test("a reset link lasts an hour", async () => {
    const { email } = await bed.createOrg();
    await requestPasswordReset(bed.ctx, email);
    const token = await queuedToken(email);
    bed.advance(59 * MINUTE_MS);
    expect(await userOfResetLink(bed.ctx, token)).toMatchObject({ email });
    bed.advance(MINUTE_MS);
    await expect(resetPassword(bed.ctx, token, password)).rejects.toThrow(/expired/);
  });

  test("an invitation lasts a week", async () => {
    const [{ caller, organizationId }, guest] = [await bed.createOrg(), await bed.createOrg()];
    await invite(bed.ctx, caller, { email: guest.email, role: "member" });
    bed.advance(7 * DAY_MS - 1);
    expect(await listInvitations(bed.ctx, organizationId)).toMatchObject([{ expired: false }]);
    bed.advance(1);
    const user = { id: guest.userId, email: guest.email };
    const late = acceptInvitation(bed.ctx, user, await queuedToken(guest.email));
    await expect(late).rejects.toThrow(/expired/);
  });

  test("a token lasts as long as was asked", async () => {
    const { userId } = await bed.createOrg();
    const { token } = await issueToken(
      bed.ctx,
      { id: userId, proved: true },
      { name: "Short", expiresInDays: 30 },
    );
    const headers = new Headers({ authorization: `bearer ${token}` });
    bed.advance(30 * DAY_MS - 1);
    expect(await authenticate(bed.ctx, headers, null)).toMatchObject({ id: userId });
    bed.advance(1);
    expect(await authenticate(bed.ctx, headers, null)).toBeNull();
  });
});

test("two instances on one host name their cookies apart, and https binds them to the host", () => {
  const nameAt = (appUrl: string) => cookieName({ ...bed.ctx.settings, appUrl }, "session");
  expect(nameAt("http://localhost:3000")).not.toBe(nameAt("http://localhost:3001"));
  expect(nameAt("https://billing.example.com")).toMatch(/^__Host-/);
});
