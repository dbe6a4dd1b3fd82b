import type { Context } from "@/lib/context";

/** Their tokens and linked identities are refused from the next request, and come back with them. */
export async function disableUser(ctx: Context, userId: string): Promise<void> {
  await ctx.db.$transaction(async (tx) => {
    await tx.user.update({ where: { id: userId }, data: { disabledAt: ctx.now() } });
    await tx.session.deleteMany({ where: { userId } });
    await tx.passwordReset.deleteMany({ where: { userId } });
    await tx.emailConfirmation.deleteMany({ where: { userId } });
  });
}

export async function enableUser(ctx: Context, userId: string): Promise<void> {
  await ctx.db.user.update({ where: { id: userId }, data: { disabledAt: null } });
}
