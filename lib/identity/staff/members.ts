import type { Context } from "@/lib/context";
import type { StaffRole, StaffView } from "@/lib/contract/operator/staff";
import type { Transaction } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";

export async function listStaff({ db }: Context): Promise<StaffView[]> {
  const staff = await db.staff.findMany({
    include: { user: true },
    orderBy: { user: { email: "asc" } },
  });
  return staff.map(({ user, role, enrolledAt, createdAt }) => ({
    id: user.id,
    email: user.email,
    name: user.name,
    role,
    hasAuthenticator: enrolledAt !== null,
    disabled: user.disabledAt !== null,
    joinedAt: createdAt.toISOString(),
  }));
}

/** Whether the user is an admin, and no other admin can sign in. */
export async function isLastAdmin(db: Transaction, userId: string): Promise<boolean> {
  const admins = await db.staff.findMany({
    where: { role: "admin", OR: [{ userId }, { user: { disabledAt: null } }] },
    select: { userId: true },
  });
  return admins.length === 1 && admins[0]?.userId === userId;
}

/** A null role takes them off the staff. An admin's open invitations go with the role. */
export function setStaffRole(ctx: Context, userId: string, role: StaffRole | null): Promise<void> {
  return ctx.db.$transaction(async (tx) => {
    // Changes take turns, or two admins could each remove the other.
    await tx.$executeRaw`SELECT FROM staff ORDER BY user_id FOR UPDATE`;
    const where = { userId };
    if (!(await tx.staff.count({ where }))) {
      throw new Refusal("not_found", "That person is not on the staff.");
    }
    if (role !== "admin") {
      if (await isLastAdmin(tx, userId)) {
        throw new Refusal(
          "last_admin",
          "This is the only admin. Make someone else an admin first.",
        );
      }
      await tx.staffInvitation.deleteMany({ where: { invitedBy: userId } });
    }
    await (role ? tx.staff.update({ where, data: { role } }) : tx.staff.delete({ where }));
  });
}
