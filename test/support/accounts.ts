import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "@/lib/context";
import { cookieName, sealSession } from "@/lib/identity/session-cookie";
import { newId } from "@/lib/platform/ids";
import type { Role } from "@/lib/platform/db/generated/enums";
import type { ApiOrg, TestApp } from "./app";
import type { OrgOptions } from "./organizations";

const POLL_MS = 100;
const MAIL_WAIT_MS = 30_000;

/** A new user in the organization. They also own one of their own. */
export async function addMember(
  app: TestApp,
  { organizationId }: { organizationId: string },
  role: Role,
  options?: OrgOptions,
): Promise<ApiOrg> {
  const user = await app.createOrg(options);
  await app.ctx.db.membership.create({ data: { organizationId, userId: user.userId, role } });
  return { ...user, api: app.client({ token: user.token, organizationId }) };
}

/** The Cookie header of a user who has proved their mailbox and signed in, without the password. */
export async function sessionCookie(
  { db, settings, now }: Context,
  userId: string,
): Promise<string> {
  const session = {
    id: newId("ses"),
    browser: "Firefox on Linux",
    createdAt: now(),
    lastSeenAt: now(),
  };
  const data = { emailVerifiedAt: now(), sessions: { create: session } };
  await db.user.update({ where: { id: userId }, data });
  const sealed = await sealSession(settings, { sub: userId, sid: session.id });
  return `${cookieName(settings, "session")}=${sealed}`;
}

/** Waits for the `nth` mail to an address, and gives its link. */
export async function mailedLink(app: TestApp, to: string, nth = 1): Promise<URL> {
  for (let waited = 0; waited < MAIL_WAIT_MS; waited += POLL_MS) {
    const mails = await app.sandbox.listMails({ to });
    const link = /http\S+token=\w+/.exec(mails[nth - 1]?.text ?? "")?.[0];
    if (link) return new URL(link);
    await sleep(POLL_MS);
  }
  throw new Error(`Mail ${nth} to ${to} did not arrive with a link.`);
}

export const mailedToken = async (app: TestApp, to: string, nth?: number): Promise<string> =>
  (await mailedLink(app, to, nth)).searchParams.get("token") ?? "";

const cookiesOf = (headers: Headers): string =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

/** Signs in as a browser does. Gives the Cookie header to send, and next-auth's refusal if any. */
export async function signInOverHttp(
  app: TestApp,
  email: string,
  password: string,
): Promise<{ cookie: string; error: string | null; headers: Headers }> {
  const stranger = app.client();
  const csrf = await stranger.get("/api/auth/csrf");
  const { headers, body } = await stranger.post(
    "/api/auth/callback/credentials",
    { ...csrf.body, email, password, json: "true" },
    { cookie: cookiesOf(csrf.headers) },
  );
  return {
    cookie: cookiesOf(headers),
    error: new URL(body.url).searchParams.get("error"),
    headers,
  };
}
