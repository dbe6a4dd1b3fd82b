import type { Caller, Context } from "@/lib/context";
import type { MemberView } from "@/lib/contract/identity";
import type { Membership, Prisma } from "@/lib/platform/db/generated/client";
import type { Role } from "@/lib/platform/db/generated/enums";
import { Refusal } from "@/lib/platform/errors";
import { listOrganizations, type Reach } from "./organizations";
import { asUser, changeTeam, type Team } from "./team";

const WITH_USER = { user: { select: { id: true, email: true, name: true } } } as const;

function viewOf(member: Prisma.MembershipGetPayload<{ include: typeof WITH_USER }>): MemberView {
  return { ...member.user, role: member.role, joinedAt: member.createdAt.toISOString() };
}

export async function listMembers(ctx: Context, organizationId: string): Promise<MemberView[]> {
  const members = await ctx.db.membership.findMany({
    where: { organizationId },
    include: WITH_USER,
    orderBy: [{ createdAt: "asc" }, { userId: "asc" }],
  });
  return members.map(viewOf);
}

async function findMember({ tx, organizationId }: Team, userId: string): Promise<Membership> {
  const member = await tx.membership.findFirst({ where: { organizationId, userId } });
  if (member) return member;
  throw new Refusal("not_found", "That user is not in this organization. They may have left.");
}

async function keepAnOwnerBesides({ tx, organizationId }: Team, userId: string): Promise<void> {
  const where = { organizationId, role: "owner", userId: { not: userId } } as const;
  if (await tx.membership.count({ where })) return;
  throw new Refusal(
    "last_owner",
    "An organization needs an owner, and this is its only one. Make someone else an owner first.",
  );
}

/** `null` stands for not being a member. */
async function announceRole(
  team: Team,
  { id, email }: { id: string; email: string },
  ...[before, after]: [Role | null, Role] | [Role, null]
): Promise<void> {
  if (before === after) return;
  const type = !before ? "member.added" : after ? "member.role_changed" : "member.removed";
  const data = { id, email, role: after ?? before, previousRole: after && before };
  const about = after === "owner" ? "owner_added" : before === "owner" && "owner_removed";
  await team.announce({ type, data }, about && { about, email });
}

/** Adds a member, or changes one's role. What is given to an address needs proof of its mailbox. */
export async function saveMember(team: Team, userId: string, role: Role): Promise<MemberView> {
  const key = { userId, organizationId: team.organizationId };
  const before = await team.tx.membership.findFirst({ where: key });
  const member = await team.tx.membership.upsert({
    where: { userId_organizationId: key },
    create: { ...key, role, needsProof: true },
    update: { role },
    include: WITH_USER,
  });
  await announceRole(team, member.user, before?.role ?? null, role);
  return viewOf(member);
}

/** Adds the user if they are not a member yet. */
export async function setRole(team: Team, userId: string, role: Role): Promise<MemberView> {
  team.requirePowerOver(role);
  if (role !== "owner") await keepAnOwnerBesides(team, userId);
  return saveMember(team, userId, role);
}

export function changeRole(
  ctx: Context,
  caller: Caller,
  userId: string,
  role: Role,
): Promise<MemberView> {
  return changeTeam(ctx, caller, async (team) => {
    team.requirePowerOver((await findMember(team, userId)).role);
    return setRole(team, userId, role);
  });
}

/** Anyone may remove themselves. Roles are read on every request, so it holds from the next one. */
export function removeMember(ctx: Context, caller: Caller, userId: string): Promise<void> {
  const { organizationId, actor } = caller;
  return changeTeam(ctx, caller, async (team) => {
    const { role } = await findMember(team, userId);
    if (actor.type !== "user" || actor.id !== userId) team.requirePowerOver(role);
    await keepAnOwnerBesides(team, userId);
    const { user } = await team.tx.membership.delete({
      where: { userId_organizationId: { userId, organizationId } },
      include: WITH_USER,
    });
    // An invitation that is still open would let them straight back in.
    await team.tx.invitation.deleteMany({ where: { organizationId, email: user.email } });
    await announceRole(team, user, role, null);
  });
}

export async function leave(
  ctx: Context,
  user: Reach & { email: string },
  organizationId: string,
): Promise<void> {
  // Asked first, so that an outsider neither takes the lock nor learns which ids exist.
  const organizations = await listOrganizations(ctx.db, user);
  if (!organizations.some(({ id }) => id === organizationId)) {
    throw new Refusal("not_found", "You are not a member of that organization. Check its id.");
  }
  await removeMember(ctx, asUser(user, organizationId), user.id);
}
