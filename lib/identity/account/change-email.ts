import type { Context } from "@/lib/context";
import type { EmailChangeRequest } from "@/lib/contract/identity";
import type { Principal } from "@/lib/identity/authenticate";
import { countAttempt } from "@/lib/identity/limits";
import { sealedLink } from "@/lib/identity/mailed-link";
import type { Transaction } from "@/lib/platform/db/client";
import type { User } from "@/lib/platform/db/generated/client";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/queue/jobs";
import { requirePassword } from "./change-password";
import { mailConfirmationLink } from "./confirmation-link";
import { lockAccount } from "./lock";

const taken = (): Refusal =>
  invalidField("email", "This address already has an account.", "email_taken");

/** An unconfirmed account may correct a mistyped address, unless that address was given any access. */
async function requireFreeToMove(tx: Transaction, user: User, email: string): Promise<void> {
  if (await tx.user.count({ where: { email } })) throw taken();
  if (user.emailVerifiedAt) return;
  const wasGivenSomething = await tx.user.count({
    where: {
      id: user.id,
      OR: [
        { memberships: { some: { OR: [{ needsProof: true }, { role: { not: "owner" } }] } } },
        { apiTokens: { some: { proof: "proved", revokedAt: null } } },
        { identities: { some: {} } },
      ],
    },
  });
  if (!wasGivenSomething) return;
  throw new Refusal(
    "forbidden",
    `Access was given to ${user.email}. Confirm that address before you change it.`,
  );
}

/** Nothing changes until the link is used. A later request replaces this one. */
export async function requestEmailChange(
  ctx: Context,
  sender: Principal,
  { email, currentPassword }: EmailChangeRequest,
): Promise<void> {
  if (email === sender.email) throw invalidField("email", "This is your address already.");
  await requirePassword(ctx, sender, currentPassword);
  await countAttempt(ctx, "emailChange", sender.id);
  await countAttempt(ctx, "confirmation", email);
  await ctx.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, sender);
    await requireFreeToMove(tx, user, email);
    await tx.emailConfirmation.deleteMany({
      where: { userId: user.id, email: { not: user.email } },
    });
    await mailConfirmationLink(ctx, tx, user, email);
  });
}

/** Under the account's lock. Links that went to the old mailbox stop working. */
export async function moveAccount(
  ctx: Context,
  tx: Transaction,
  user: User,
  email: string,
): Promise<void> {
  await requireFreeToMove(tx, user, email);
  await tx.user.update({ where: { id: user.id }, data: { email } }).catch((error: unknown) => {
    // Someone signed up with it since the check.
    throw (error as { code?: string }).code === "P2002" ? taken() : error;
  });
  await tx.passwordReset.deleteMany({ where: { userId: user.id } });
  await tx.emailConfirmation.deleteMany({ where: { userId: user.id } });
  const encryptedLink = sealedLink(ctx, "/account");
  const payload = { kind: "email_changed", to: user.email, encryptedLink, email } as const;
  await enqueue(tx, [{ task: "send_mail", payload }]);
}
