import type { Books } from "@/lib/billing/books/books";
import type { SavedMethod } from "@/lib/billing/books/customer";
import type { MobileWallet, ReusableCard } from "@/lib/gateways/gateway";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { encrypt } from "@/lib/platform/secrets";

export async function findMethod({ tx, customer }: Books, id: string): Promise<SavedMethod> {
  if (customer.defaultMethod?.id === id) return customer.defaultMethod;
  const method = await tx.paymentMethod.findFirst({
    where: { id, organizationId: customer.id, removedAt: null },
  });
  if (method) return method;
  throw new Refusal(
    "not_found",
    "This organization has no such payment method. Take an id from GET /v1/billing/methods.",
  );
}

/** Saves a card or number once, however often it pays. A card keeps its newest token. */
export function saveMethod(
  { ctx, tx, customer, now }: Books,
  method: ReusableCard | (MobileWallet & { email: string | null }),
): Promise<SavedMethod> {
  const identity = {
    organizationId: customer.id,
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
  const { defaultMethod } = books.customer;
  if (defaultMethod?.id === id) {
    if (defaultMethod.blockedReason === reason) return;
    defaultMethod.blockedReason = reason;
  }
  await books.tx.paymentMethod.updateMany({ where: { id }, data: { blockedReason: reason } });
}

/** Until the organization chooses a default, it is whatever last paid for the subscription. */
export function noteUsedForSubscription({ customer }: Books, method: SavedMethod): void {
  customer.lastUsedMethodId = method.id;
  if (!customer.chosenMethodId) customer.defaultMethod = method;
}
