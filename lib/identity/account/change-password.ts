import type { Context } from "@/lib/context";
import type { PasswordChangeRequest } from "@/lib/contract/identity";
import type { Principal } from "@/lib/identity/authenticate";
import { limitGuesses } from "@/lib/identity/limits";
import { sealedLink } from "@/lib/identity/mailed-link";
import { hashNewPassword, matchesPassword } from "@/lib/identity/passwords";
import { endOtherSessions } from "@/lib/identity/sessions";
import { invalidField } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/queue/jobs";
import { lockAccount } from "./lock";

/** A browser that was left signed in is not enough to take an account. */
export async function requirePassword(
  ctx: Context,
  { id }: Principal,
  typed: string,
): Promise<void> {
  const { passwordHash } = await ctx.db.user.findUniqueOrThrow({ where: { id } });
  if (
    await limitGuesses(ctx, "ownPassword", `${id} ${passwordHash}`, () =>
      matchesPassword(passwordHash, typed),
    )
  )
    return;
  throw invalidField("currentPassword", "That is not your password. Try again.");
}

/** Signs out the other browsers, and drops reset links and any change of address. */
export async function changePassword(
  ctx: Context,
  sender: Principal,
  { currentPassword, password }: PasswordChangeRequest,
): Promise<void> {
  await requirePassword(ctx, sender, currentPassword);
  const passwordHash = await hashNewPassword(password, sender.email);
  await ctx.db.$transaction(async (tx) => {
    const { id: userId, email, emailVerifiedAt } = await lockAccount(tx, sender);
    await tx.user.update({ where: { id: userId }, data: { passwordHash } });
    await endOtherSessions(tx, sender);
    await tx.emailConfirmation.deleteMany({ where: { userId, email: { not: email } } });
    // An unconfirmed account may be a stranger's, who must not void the real owner's reset link or mail them.
    if (!emailVerifiedAt) return;
    await tx.passwordReset.deleteMany({ where: { userId } });
    const encryptedLink = sealedLink(ctx, "/forgot-password");
    const payload = { kind: "password_changed", to: email, encryptedLink } as const;
    await enqueue(tx, [{ task: "send_mail", payload }]);
  });
}
