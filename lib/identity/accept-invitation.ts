import type { Context } from "@/lib/context";
import type { OrganizationView } from "@/lib/contract/identity";
import { Refusal } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";
import { lockAccount } from "./account/lock";
import { recordProof } from "./account/proof";
import type { Principal } from "./authenticate";
import { deadInvitation } from "./invitations";
import { saveMember } from "./members";
import { asUser, changeTeam } from "./team";

export interface Offer {
  email: string;
  /** With the role that is offered. */
  organization: OrganizationView;
}

/** What an invitation's link offers, for as long as it works. */
export async function offerOfLink(ctx: Context, token: string): Promise<Offer | null> {
  const found = await ctx.db.invitation.findUnique({
    where: { hash: sha256(token), expiresAt: { gt: ctx.now() } },
    include: { organization: { select: { id: true, name: true, currency: true } } },
  });
  return found && { email: found.email, organization: { ...found.organization, role: found.role } };
}

/** The link came to the mailbox, so using it is also proof of that. */
export async function acceptInvitation(
  ctx: Context,
  user: Principal,
  token: string,
): Promise<OrganizationView> {
  const offer = await offerOfLink(ctx, token);
  if (!offer) throw deadInvitation();
  const { organization } = offer;
  return changeTeam(ctx, asUser(user, organization.id), async (team) => {
    const { tx, organizationId } = team;
    if ((await lockAccount(tx, user)).email !== offer.email) {
      throw new Refusal("forbidden", `This invitation is for ${offer.email}. Sign in as them.`);
    }
    const used = await tx.invitation.deleteMany({ where: { hash: sha256(token) } });
    if (used.count === 0) throw deadInvitation();
    await recordProof(tx, user, ctx.now());
    // Someone who became a member meanwhile keeps the role they have.
    const member = await tx.membership.findFirst({ where: { organizationId, userId: user.id } });
    const { role } = member ?? (await saveMember(team, user.id, organization.role));
    return { ...organization, role };
  });
}
