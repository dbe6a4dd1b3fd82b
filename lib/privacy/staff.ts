import type { Transaction } from "@/lib/platform/db/client";
import type { User } from "@/lib/platform/db/generated/client";
import { showAddresses } from "@/lib/events/actions/addresses";

/** The log keeps what they did, under their id. It loses each address that they acted under. */
export async function eraseFromStaff(tx: Transaction, { id, email }: User): Promise<void> {
  const names = await tx.action.groupBy({ by: ["byName"], where: { byId: id } });
  const earlier = (await showAddresses(tx, names)).map(({ byName }) => byName);
  await tx.actionAddress.deleteMany({ where: { email: { in: [email, ...earlier] } } });
  await tx.staffInvitation.deleteMany({ where: { OR: [{ email }, { invitedBy: id }] } });
}

export async function exportFromStaff(db: Transaction, { id, email }: User): Promise<object> {
  return {
    staff: await db.staff.findUnique({
      where: { userId: id },
      select: { role: true, enrolledAt: true, createdAt: true },
    }),
    staffInvitations: await db.staffInvitation.findMany({ where: { email }, omit: { hash: true } }),
    staffActions: await db.action.findMany({
      where: { byId: id },
      select: { createdAt: true, summary: true },
      orderBy: { id: "asc" },
    }),
  };
}
