import type { SavedMethod } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import { Refusal } from "@/lib/platform/errors";
import type { MobileWallet, ReusableCard } from "@/lib/gateways/gateway";
import { newId } from "@/lib/platform/ids";
import { encrypt } from "@/lib/platform/secrets";

export async function findMethod({ tx, account }: Books, id: string): Promise<SavedMethod> {
  if (account.defaultMethod?.id === id) return account.defaultMethod;
  const method = await tx.paymentMethod.findFirst({
    where: { id, organizationId: account.id, removedAt: null },
  });
  if (method) return method;
  throw new Refusal(
    "not_found",
    "This organization has no such payment method. Take an id from GET /v1/billing/methods.",
  );
}

/** Saves a card or number once, however often it pays. A card keeps its newest token. */
export function saveMethod(
  { ctx, tx, account, now }: Books,
  method: ReusableCard | (MobileWallet & { email: string | null }),
): Promise<SavedMethod> {
  const identity = {
    organizationId: account.id,
    fingerprint: method.channel === "card" ? method.fingerprint : method.phone,
  };
  const details =
    method.channel === "card"
      ? {
          brand: method.brand,
          last4: method.last4,
          expMonth: method.expMonth,
          expYear: method.expYear,
          encryptedToken: encrypt(method.token, ctx.settings.encryptionKey),
        }
      : { phone: method.phone };
  const fresh = { ...details, email: method.email, blockedReason: null, removedAt: null };
  return tx.paymentMethod.upsert({
    where: { organizationId_fingerprint: identity },
    create: { ...identity, ...fresh, id: newId("pm"), channel: method.channel, createdAt: now },
    update: fresh,
  });
}

export async function setBlocked(books: Books, id: string, reason: string | null): Promise<void> {
  const { defaultMethod } = books.account;
  if (defaultMethod?.id === id) {
    if (defaultMethod.blockedReason === reason) return;
    defaultMethod.blockedReason = reason;
  }
  await books.tx.paymentMethod.updateMany({ where: { id }, data: { blockedReason: reason } });
}

/** Until the organization chooses a default, it is whatever last paid for the subscription. */
export function noteUsedForSubscription({ account }: Books, method: SavedMethod): void {
  account.lastUsedMethodId = method.id;
  if (!account.chosenMethodId) account.defaultMethod = method;
}
