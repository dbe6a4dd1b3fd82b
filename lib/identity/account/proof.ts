import type { Principal } from "@/lib/identity/authenticate";
import type { Transaction } from "@/lib/platform/db/client";

/**
 * The sender has shown a link from the mailbox. That proves the account only if they also hold its
 * password, as they do with a session or a token made under it. Whoever has the operator's token or
 * a linked identity may share the account with a stranger who signed up first.
 */
export async function recordProof(tx: Transaction, sender: Principal, now: Date): Promise<void> {
  const { id: userId, sessionId, tokenId } = sender;
  const token = tokenId ? await tx.apiToken.findUnique({ where: { id: tokenId } }) : null;
  if (token) await tx.apiToken.update({ where: { id: token.id }, data: { proof: "proved" } });
  if (!sessionId && token?.proof !== "awaited") return;
  await tx.user.updateMany({
    where: { id: userId, emailVerifiedAt: null },
    data: { emailVerifiedAt: now },
  });
  await tx.apiToken.updateMany({ where: { userId, proof: "awaited" }, data: { proof: "proved" } });
}
