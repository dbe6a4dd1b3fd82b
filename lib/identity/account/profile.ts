import type { Context } from "@/lib/context";
import type { AccountView } from "@/lib/contract/identity";

export async function readAccount(ctx: Context, id: string): Promise<AccountView> {
  const { email, name, emailVerifiedAt, confirmations } = await ctx.db.user.findUniqueOrThrow({
    where: { id },
    include: { confirmations: { where: { expiresAt: { gt: ctx.now() } } } },
  });
  const pendingEmail = confirmations.find((link) => link.email !== email)?.email ?? null;
  return { id, email, name, emailVerified: emailVerifiedAt !== null, pendingEmail };
}

export async function rename(ctx: Context, id: string, name: string | null): Promise<AccountView> {
  await ctx.db.user.update({ where: { id }, data: { name } });
  return readAccount(ctx, id);
}
