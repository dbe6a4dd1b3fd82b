import type { Caller, Context } from "@/lib/context";
import type { InvitationRequest, InvitationView } from "@/lib/contract/identity";
import type { Invitation } from "@/lib/platform/db/generated/client";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { enqueue } from "@/lib/platform/queue/jobs";
import { addDays } from "@/lib/pricing/calendar";
import { countApproaches } from "./approaches";
import { countAttempt } from "./limits";
import { newMailedLink } from "./mailed-link";
import { changeTeam } from "./team";

export const INVITATION_DAYS = 7;

/** Of an invitation to a team or to the staff. */
export function invitationView<Role>(
  { id, email, role, expiresAt }: Pick<Invitation, "id" | "email" | "expiresAt"> & { role: Role },
  now: Date,
): Omit<InvitationView, "role"> & { role: Role } {
  return { id, email, role, expiresAt: expiresAt.toISOString(), expired: expiresAt <= now };
}

export async function listInvitations(
  ctx: Context,
  organizationId: string,
): Promise<InvitationView[]> {
  const open = await ctx.db.invitation.findMany({
    where: { organizationId },
    orderBy: { id: "desc" },
  });
  return open.map((invitation) => invitationView(invitation, ctx.now()));
}

/** Inviting an address again replaces its invitation, and the earlier link stops working. */
export async function invite(
  ctx: Context,
  caller: Caller,
  { email, role }: InvitationRequest,
): Promise<InvitationView> {
  const { organizationId, actor } = caller;
  await countAttempt(ctx, "inviter", actor.type === "user" ? actor.id : actor.type);
  await countAttempt(ctx, "invitee", `${organizationId} ${email}`);
  await countApproaches(ctx, caller, "email", [email]);
  const { hash, encryptedLink } = newMailedLink(ctx, "/invitation");
  const now = ctx.now();

  return changeTeam(ctx, caller, async ({ tx, name, requirePowerOver, announce }) => {
    requirePowerOver(role);
    if (await tx.membership.count({ where: { organizationId, user: { email } } })) {
      const problem = "This person is already a member. Change their role instead.";
      throw invalidField("email", problem, "already_member");
    }
    const where = { organizationId_email: { organizationId, email } };
    const earlier = await tx.invitation.findUnique({ where });
    if (earlier) requirePowerOver(earlier.role);

    const terms = { role, hash, createdAt: now, expiresAt: addDays(now, INVITATION_DAYS) };
    const invitation = await tx.invitation.upsert({
      where,
      create: { id: newId("invite"), organizationId, email, ...terms },
      update: terms,
    });
    const mail = {
      kind: "invitation",
      to: email,
      encryptedLink,
      organization: name,
      role,
    } as const;
    await enqueue(tx, [{ task: "send_mail", payload: mail }]);
    await announce({ type: "invitation.created", data: { id: invitation.id, email, role } });
    return invitationView(invitation, now);
  });
}

export function revokeInvitation(ctx: Context, caller: Caller, id: string): Promise<void> {
  return changeTeam(ctx, caller, async ({ tx, organizationId, requirePowerOver, announce }) => {
    const invitation = await tx.invitation.findUnique({ where: { id, organizationId } });
    if (!invitation) throw noSuchInvitation();
    requirePowerOver(invitation.role);
    await tx.invitation.delete({ where: { id } });
    const { email, role } = invitation;
    await announce({ type: "invitation.revoked", data: { id, email, role } });
  });
}

export const deadInvitation = (): Refusal =>
  new Refusal(
    "invalid_link",
    "This invitation has expired, was withdrawn or was already used. Ask for a new one.",
  );

export const noSuchInvitation = (): Refusal =>
  new Refusal("not_found", "There is no such invitation. It may have been accepted.");
