import type { Principal } from "@/lib/identity/authenticate";
import type { Transaction } from "@/lib/platform/db/client";
import type { User } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";

/** Changes to one account take turns. Take any organization's lock first. */
export async function lockUser(tx: Transaction, id: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM users WHERE id = ${id} FOR NO KEY UPDATE`;
}

/** Checks the sender again under the lock, so that a request in flight cannot outlive a reset. */
export async function lockAccount(tx: Transaction, sender: Principal): Promise<User> {
  const { id, sessionId, tokenId } = sender;
  await lockUser(tx, id);
  const user = await tx.user.findFirst({
    where: {
      id,
      disabledAt: null,
      ...(sessionId && { sessions: { some: { id: sessionId } } }),
      ...(tokenId && { apiTokens: { some: { id: tokenId, revokedAt: null } } }),
    },
  });
  if (user) return user;
  throw new Refusal("unauthorized", "You were signed out just now. Sign in again.");
}
