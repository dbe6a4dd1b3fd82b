import type { Context } from "@/lib/context";
import type { Principal } from "@/lib/identity/authenticate";
import { countAttempt } from "@/lib/identity/limits";
import { Refusal } from "@/lib/platform/errors";
import { moveAccount } from "./change-email";
import { confirmationOfLink, mailConfirmationLink } from "./confirmation-link";
import { lockAccount } from "./lock";
import { recordProof } from "./proof";

export async function requestConfirmation(ctx: Context, sender: Principal): Promise<void> {
  if (sender.emailVerified) throw new Refusal("no_change", "Your address is already confirmed.");
  await countAttempt(ctx, "confirmation", sender.email);
  await ctx.db.$transaction(async (tx) => {
    await mailConfirmationLink(ctx, tx, await lockAccount(tx, sender));
  });
}

/** The link alone does nothing: its reader may never have asked for it. */
export function confirmEmail(ctx: Context, sender: Principal, token: string): Promise<void> {
  return ctx.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, sender);
    const link = await confirmationOfLink({ ...ctx, db: tx }, token);
    if (!link) {
      throw new Refusal(
        "invalid_link",
        "This link has expired or was already used. Ask for a new one at /account.",
      );
    }
    if (link.userId !== user.id) {
      throw new Refusal("forbidden", "This link is for another account. Sign in to that one.");
    }
    if (link.isChange) await moveAccount(ctx, tx, user, link.email);
    await tx.emailConfirmation.deleteMany({ where: { userId: user.id, email: link.email } });
    await recordProof(tx, sender, ctx.now());
  });
}
