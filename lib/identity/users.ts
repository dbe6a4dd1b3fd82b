import type { Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import type { User } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { mailConfirmationLink } from "./account/confirmation-link";

/**
 * The user to whom the operator is giving an organization, created if new, and locked so that the
 * account cannot move to another address meanwhile. One who exists keeps their password.
 */
export async function findOrCreateUser(
  ctx: Context,
  tx: Transaction,
  email: string,
  passwordHash?: string,
): Promise<string> {
  // The operator chose the password, so the address counts as confirmed.
  const verifiedAt = passwordHash ? ctx.now() : null;
  await tx.$executeRaw`
    INSERT INTO users (id, email, password_hash, email_verified_at, created_at)
    VALUES (${newId("usr")}, ${email}, ${passwordHash ?? null}, ${verifiedAt}, ${ctx.now()})
    ON CONFLICT (email) DO UPDATE SET name = users.name`;
  const user = await tx.user.findUniqueOrThrow({ where: { email } });
  if (user.disabledAt) {
    throw new Refusal("forbidden", `${email} is disabled. Run "admin enable-user" first.`);
  }
  if (user.passwordHash && !user.emailVerifiedAt) await mailConfirmationLink(ctx, tx, user);
  return user.id;
}

export async function requireUser({ db }: Context, email: string): Promise<User> {
  const user = await db.user.findUnique({ where: { email } });
  if (user) return user;
  throw new Refusal("not_found", `No user has the address ${email}. Check its spelling.`);
}
