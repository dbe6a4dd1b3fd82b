import type { Context } from "@/lib/context";
import { requirePassword } from "@/lib/identity/account/change-password";
import { lockUser } from "@/lib/identity/account/lock";
import { endOtherSessions } from "@/lib/identity/sessions";
import { Refusal } from "@/lib/platform/errors";
import type { StaffMember } from "../authenticate";
import { alertHolder, requireCodeGiven } from "./own";

/** For a lost phone, which may be signed in: so it signs out every browser but the one named. */
export function resetAuthenticator(
  ctx: Context,
  userId: string,
  keptSessionId: string | null = null,
): Promise<void> {
  return ctx.db.$transaction(async (tx) => {
    await lockUser(tx, userId);
    const found = await tx.staff.findUnique({ where: { userId }, include: { user: true } });
    if (!found?.enrolledAt) {
      throw new Refusal("not_found", "That is no member of staff with an authenticator app.");
    }
    const secrets = { encryptedSecret: null, encryptedNextSecret: null, recoveryHashes: [] };
    await tx.staff.update({ where: { userId }, data: { ...secrets, enrolledAt: null } });
    await endOtherSessions(tx, { id: userId, sessionId: keptSessionId });
    await alertHolder(ctx, tx, found.user.email, "removed");
  });
}

export async function removeOwnAuthenticator(
  ctx: Context,
  staff: StaffMember,
  password: string,
): Promise<void> {
  requireCodeGiven(staff);
  if (ctx.settings.mode === "live") {
    throw new Refusal(
      "forbidden",
      "Staff need an authenticator app in live mode. Set up another instead.",
    );
  }
  await requirePassword(ctx, staff.user, password);
  await resetAuthenticator(ctx, staff.user.id, staff.user.sessionId);
}
