import type { Context } from "@/lib/context";
import type { StaffInvitationRequest, StaffInvitationView } from "@/lib/contract/operator/staff";
import { INVITATION_DAYS, invitationView, noSuchInvitation } from "@/lib/identity/invitations";
import { newMailedLink } from "@/lib/identity/mailed-link";
import { invalidField } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { enqueue } from "@/lib/platform/queue/jobs";
import { addDays } from "@/lib/pricing/calendar";

/** Inviting an address again replaces its invitation, and the earlier link stops working. */
export function inviteStaff(
  ctx: Context,
  invitedBy: string | null,
  { email, role }: StaffInvitationRequest,
): Promise<StaffInvitationView> {
  const { hash, encryptedLink } = newMailedLink(ctx, "/staff/invitation");
  return ctx.db.$transaction(async (tx) => {
    if (await tx.staff.count({ where: { user: { email } } })) {
      const problem = "This person is on the staff already. Change their role instead.";
      throw invalidField("email", problem, "already_member");
    }
    const terms = { role, hash, invitedBy, expiresAt: addDays(ctx.now(), INVITATION_DAYS) };
    const invitation = await tx.staffInvitation.upsert({
      where: { email },
      create: { id: newId("invite"), email, ...terms },
      update: terms,
    });
    const payload = { kind: "staff_invitation", to: email, encryptedLink, role } as const;
    await enqueue(tx, [{ task: "send_mail", payload }]);
    return invitationView(invitation, ctx.now());
  });
}

export async function listStaffInvitations(ctx: Context): Promise<StaffInvitationView[]> {
  const open = await ctx.db.staffInvitation.findMany({ orderBy: { id: "desc" } });
  return open.map((invitation) => invitationView(invitation, ctx.now()));
}

export async function withdrawStaffInvitation({ db }: Context, id: string): Promise<void> {
  if ((await db.staffInvitation.deleteMany({ where: { id } })).count > 0) return;
  throw noSuchInvitation();
}
