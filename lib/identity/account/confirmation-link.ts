import type { Context } from "@/lib/context";
import { newMailedLink } from "@/lib/identity/mailed-link";
import type { Transaction } from "@/lib/platform/db/client";
import { enqueue } from "@/lib/platform/queue/jobs";
import { sha256 } from "@/lib/platform/secrets";
import { addDays } from "@/lib/pricing/calendar";

export const CONFIRMATION_DAYS = 3;

/** To the user's own address, or to the one that they want to move to. */
export async function mailConfirmationLink(
  ctx: Context,
  tx: Transaction,
  user: { id: string; email: string },
  to = user.email,
): Promise<void> {
  const { hash, encryptedLink } = newMailedLink(ctx, "/confirm-email");
  const expiresAt = addDays(ctx.now(), CONFIRMATION_DAYS);
  await tx.emailConfirmation.create({ data: { hash, userId: user.id, email: to, expiresAt } });
  const kind = to === user.email ? "confirm_email" : "confirm_new_email";
  await enqueue(tx, [{ task: "send_mail", payload: { kind, to, encryptedLink } }]);
}

export interface Confirmation {
  userId: string;
  email: string;
  /** The account would move to this address. */
  isChange: boolean;
}

/** What a link would confirm, for as long as it works. */
export async function confirmationOfLink(
  { db, now }: { db: Transaction; now(): Date },
  token: string,
): Promise<Confirmation | null> {
  const found = await db.emailConfirmation.findUnique({
    where: { hash: sha256(token), expiresAt: { gt: now() } },
    include: { user: { select: { email: true } } },
  });
  if (!found) return null;
  return { userId: found.userId, email: found.email, isChange: found.email !== found.user.email };
}
