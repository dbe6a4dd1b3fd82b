import type { Context } from "@/lib/context";
import type { SecurityView } from "@/lib/contract/operator/authenticator";
import { lockAccount } from "@/lib/identity/account/lock";
import { sealedLink } from "@/lib/identity/mailed-link";
import type { Transaction } from "@/lib/platform/db/client";
import type { Staff } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/queue/jobs";
import type { UserMail } from "@/lib/platform/queue/notices";
import type { StaffMember } from "../authenticate";

export async function readSecurity(
  ctx: Context,
  { user, role, owes }: StaffMember,
): Promise<SecurityView> {
  const own = await ctx.db.staff.findUnique({ where: { userId: user.id } });
  return {
    role,
    owes,
    required: ctx.settings.mode === "live",
    enrolledAt: own?.enrolledAt?.toISOString() ?? null,
    recoveryCodesLeft: own?.recoveryHashes.length ?? 0,
  };
}

/** Under the account's lock, so that codes sent together are checked and counted one by one. */
export function withOwnStaff<T>(
  ctx: Context,
  { user }: StaffMember,
  work: (tx: Transaction, own: Staff) => Promise<T>,
): Promise<T> {
  return ctx.db.$transaction(async (tx) => {
    await lockAccount(tx, user);
    const own = await tx.staff.findUnique({ where: { userId: user.id } });
    if (!own) throw new Refusal("forbidden", "You were taken off the staff just now.");
    return work(tx, own);
  });
}

/** A password alone must not be enough to swap the app for another. */
export function requireCodeGiven({ owes }: StaffMember): void {
  if (owes !== "code") return;
  throw new Refusal("second_factor_required", "Give a code from your present app first.");
}

export async function notePassed(tx: Transaction, { user }: StaffMember, now: Date): Promise<void> {
  await tx.session.update({ where: { id: user.sessionId ?? "" }, data: { secondFactorAt: now } });
}

type Change = Extract<UserMail, { kind: "authenticator" }>["change"];

export async function alertHolder(
  ctx: Context,
  tx: Transaction,
  to: string,
  change: Change,
): Promise<void> {
  const encryptedLink = sealedLink(ctx, "/console/security");
  await enqueue(tx, [
    { task: "send_mail", payload: { kind: "authenticator", to, encryptedLink, change } },
  ]);
}
