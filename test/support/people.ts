import type { Context } from "@/lib/context";
import { cookieName, sealSession } from "@/lib/identity/session-cookie";
import { signIn } from "@/lib/identity/sign-in";
import { decrypt } from "@/lib/platform/secrets";
import { callApi, type Credential } from "./call-api";

export async function browserOf(
  ctx: Context,
  email: string,
  password: string,
  headers: Record<string, string> = {},
): Promise<Credential> {
  const session = await signIn(ctx, { email, password }, new Headers(headers));
  const sealed = await sealSession(ctx.settings, session);
  return { cookie: `${cookieName(ctx.settings, "session")}=${sealed}` };
}

/** The mails that wait for one person, oldest first, each with the secret of its link. */
export async function queuedMails(ctx: Context, to: string, kind?: string): Promise<any[]> {
  const { rows } = await ctx.pool.query(
    "SELECT payload FROM graphile_worker._private_jobs WHERE payload->>'to' = $1 ORDER BY id",
    [to],
  );
  return rows
    .filter(({ payload }) => !kind || payload.kind === kind)
    .map(({ payload }) => {
      const link = new URL(decrypt(payload.encryptedLink, ctx.settings.encryptionKey));
      return { ...payload, token: link.searchParams.get("token") };
    });
}

export const latestLink = async (ctx: Context, to: string, kind: string) =>
  (await queuedMails(ctx, to, kind)).at(-1)?.token as string | undefined;

export async function signUpAs(ctx: Context, email: string, password: string): Promise<Credential> {
  const reply = await callApi(ctx, {}, "POST /v1/users", { email, password });
  if (reply.status !== 201) throw new Error(`Sign-up failed: ${reply.error}`);
  return browserOf(ctx, email, password);
}

export async function resetPasswordOf(ctx: Context, email: string, password: string) {
  await callApi(ctx, {}, "POST /v1/password-resets", { email });
  const token = await latestLink(ctx, email, "password_reset");
  return callApi(ctx, {}, "POST /v1/password-resets/confirm", { token, password });
}
