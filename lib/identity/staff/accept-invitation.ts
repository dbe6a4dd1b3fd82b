import type { Context } from "@/lib/context";
import type { StaffInvitationRequest } from "@/lib/contract/operator/staff";
import { logAction } from "@/lib/events/actions/record";
import { lockAccount } from "@/lib/identity/account/lock";
import { recordProof } from "@/lib/identity/account/proof";
import type { Principal } from "@/lib/identity/authenticate";
import { endOtherSessions } from "@/lib/identity/sessions";
import { Refusal } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";
import { deadInvitation } from "../invitations";

/** What an invitation's link offers, for as long as it works. */
export function staffOfferOfLink(
  ctx: Context,
  token: string,
): Promise<StaffInvitationRequest | null> {
  return ctx.db.staffInvitation.findUnique({
    where: { hash: sha256(token), expiresAt: { gt: ctx.now() } },
    select: { email: true, role: true },
  });
}

/** The link proves the mailbox. Browsers that were signed in before it gain nothing: they are signed out. */
export async function acceptStaffInvitation(
  ctx: Context,
  user: Principal,
  token: string,
): Promise<void> {
  const offer = await staffOfferOfLink(ctx, token);
  if (!offer) throw deadInvitation();
  const { email, role } = offer;
  const entry = {
    by: { type: "staff", id: user.id, name: user.email } as const,
    action: "POST /v1/staff-invitations/accept",
    summary: "Join the staff",
    input: { email, role },
  };
  await logAction(ctx, entry, () =>
    ctx.db.$transaction(async (tx) => {
      if ((await lockAccount(tx, user)).email !== email) {
        throw new Refusal("forbidden", `This invitation is for ${email}. Sign in as them.`);
      }
      const used = await tx.staffInvitation.deleteMany({ where: { hash: sha256(token) } });
      if (used.count === 0) throw deadInvitation();
      await recordProof(tx, user, ctx.now());
      await endOtherSessions(tx, user);
      const data = { userId: user.id, role, createdAt: ctx.now() };
      await tx.staff.createMany({ data, skipDuplicates: true });
    }),
  );
}
