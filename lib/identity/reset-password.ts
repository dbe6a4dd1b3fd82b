import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/queue/jobs";
import { sha256 } from "@/lib/platform/secrets";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { countAttempt } from "./limits";
import { newMailedLink } from "./mailed-link";
import { hashPassword } from "./passwords";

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
      SELECT ${hash}, id, ${expiresAt} FROM users WHERE email = ${email}`;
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

/** Also signs out every browser, and uses up all of the user's links. */
export async function resetPassword(ctx: Context, token: string, password: string): Promise<void> {
  const user = await userOfResetLink(ctx, token);
  if (!user) throw deadLink();
  const data = { passwordHash: await hashPassword(password), sessionVersion: { increment: 1 } };
  await ctx.db.$transaction(async (tx) => {
    // The user's row goes first: its lock makes two uses of a link take turns.
    await tx.user.update({ where: { id: user.id }, data });
    const used = await tx.passwordReset.deleteMany({ where: { hash: sha256(token) } });
    if (used.count === 0) throw deadLink();
    await tx.passwordReset.deleteMany({ where: { userId: user.id } });
  });
}
