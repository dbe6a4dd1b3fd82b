import type { Context } from "@/lib/context";
import type { SignUpRequest, UserView } from "@/lib/contract/identity";
import { invalidField } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { mailConfirmationLink } from "./account/confirmation-link";
import { hashNewPassword } from "./passwords";

/** Never touches an account that exists, even one without a password: only its mailbox may. */
export async function signUp(ctx: Context, request: SignUpRequest): Promise<UserView> {
  const user = { id: newId("usr"), email: request.email, name: request.name ?? null };
  const data = { ...user, passwordHash: await hashNewPassword(request.password, user.email) };
  const created = await ctx.db.$transaction(async (tx) => {
    const { count } = await tx.user.createMany({ data, skipDuplicates: true });
    if (count === 1) await mailConfirmationLink(ctx, tx, user);
    return count === 1;
  });
  if (created) return user;
  throw invalidField(
    "email",
    "This address already has an account. Sign in, or reset its password.",
    "email_taken",
  );
}
