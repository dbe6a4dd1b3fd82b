import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/queue/jobs";
import { sha256 } from "@/lib/platform/secrets";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { lockUser } from "./account/lock";
import { countAttempt } from "./limits";
import { newMailedLink } from "./mailed-link";
import { hashNewPassword } from "./passwords";
import { revokeTokens } from "./tokens";

export const RESET_LINK_MINUTES = 60;

const deadLink = (): Refusal =>
  new Refusal("invalid_link", "This link has expired or was already used. Ask for a new one.");

/** Mails a link if the address has an account. The caller is not told whether it has. */
export async function requestPasswordReset(ctx: Context, email: string): Promise<void> {
  await countAttempt(ctx, "reset", email);
  const { hash, encryptedLink } = newMailedLink(ctx, "/reset-password");
  const expiresAt = addMs(ctx.now(), RESET_LINK_MINUTES * MINUTE_MS);
  await ctx.db.$transaction(async (tx) => {
    const written = await tx.$executeRaw`
      INSERT INTO password_resets (hash, user_id, expires_at)
      SELECT ${hash}, id, ${expiresAt} FROM users
      WHERE email = ${email} AND disabled_at IS NULL FOR SHARE`;
    if (written === 0) return;
    const payload = { kind: "password_reset", to: email, encryptedLink } as const;
    await enqueue(tx, [{ task: "send_mail", payload }]);
  });
}

/** Whose password a link would set, for as long as it works. */
export async function userOfResetLink(
  ctx: Context,
  token: string,
): Promise<{ id: string; email: string } | null> {
  return ctx.db.user.findFirst({
    where: { passwordResets: { some: { hash: sha256(token), expiresAt: { gt: ctx.now() } } } },
    select: { id: true, email: true },
  });
}

/**
 * Proves the mailbox, so it shuts out whoever had the account without it: every browser, link and
 * token but those already proved. Gives how many tokens it revoked.
 */
export async function resetPassword(
  ctx: Context,
  token: string,
  password: string,
): Promise<number> {
  const user = await userOfResetLink(ctx, token);
  if (!user) throw deadLink();
  const passwordHash = await hashNewPassword(password, user.email);
  const userId = user.id;
  return ctx.db.$transaction(async (tx) => {
    await lockUser(tx, userId);
    const used = await tx.passwordReset.deleteMany({ where: { hash: sha256(token) } });
    if (used.count === 0) throw deadLink();
    const data = { passwordHash, emailVerifiedAt: ctx.now() };
    await tx.user.update({ where: { id: userId }, data });
    await tx.session.deleteMany({ where: { userId } });
    await tx.passwordReset.deleteMany({ where: { userId } });
    await tx.emailConfirmation.deleteMany({ where: { userId } });
    return revokeTokens(ctx, tx, user, { proof: { not: "proved" } });
  });
}

/** How many tokens a reset would revoke. */
export function tokensLostByReset(ctx: Context, userId: string): Promise<number> {
  return ctx.db.apiToken.count({ where: { userId, revokedAt: null, proof: { not: "proved" } } });
}
