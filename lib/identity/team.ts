import type { Caller, Context } from "@/lib/context";
import type { AccessEvent } from "@/lib/contract/access-events";
import type { Transaction } from "@/lib/platform/db/client";
import { Role } from "@/lib/platform/db/generated/enums";
import { Refusal } from "@/lib/platform/errors";
import type { OwnerAlert } from "@/lib/platform/queue/notices";
import { announce } from "./announce";
import { rolesManagedBy } from "./permissions";

/** An organization's members and invitations, which nobody else can change meanwhile. */
export interface Team {
  tx: Transaction;
  organizationId: string;
  name: string;
  /** Refuses unless the caller may give, change or take away this role. */
  requirePowerOver(role: Role): void;
  announce(event: AccessEvent, alert?: OwnerAlert | false): Promise<void>;
}

export const asUser = (
  { id, email }: { id: string; email: string },
  organizationId: string,
): Caller => ({ organizationId, actor: { type: "user", id, email } });

/** Changes to a team take turns, so two owners cannot remove each other at the same moment. */
export function changeTeam<T>(
  ctx: Context,
  caller: Caller,
  work: (team: Team) => Promise<T>,
): Promise<T> {
  const { organizationId } = caller;
  return ctx.db.$transaction(async (tx) => {
    const [organization] = await tx.$queryRaw<{ name: string }[]>`
      SELECT name FROM organizations WHERE id = ${organizationId} FOR NO KEY UPDATE`;
    if (!organization)
      throw new Refusal("not_found", "There is no such organization. Check its id.");
    const managed = await managedRoles(tx, caller);
    const requirePowerOver = (role: Role): void => {
      if (managed.includes(role)) return;
      throw new Refusal(
        "forbidden",
        role === "owner"
          ? "Only an owner can make, change or remove an owner. Ask one."
          : "Only an owner or an admin can change the team. Ask one.",
      );
    };
    return work({
      tx,
      organizationId,
      name: organization.name,
      requirePowerOver,
      announce: (event, alert) => announce(ctx, tx, caller, event, alert),
    });
  });
}

/** Read again under the lock: the caller's role may have changed since the request came in. */
async function managedRoles(tx: Transaction, { organizationId, actor }: Caller): Promise<Role[]> {
  if (actor.type !== "user") return Object.values(Role);
  const own = await tx.membership.findFirst({ where: { organizationId, userId: actor.id } });
  return own ? rolesManagedBy(own.role) : [];
}
