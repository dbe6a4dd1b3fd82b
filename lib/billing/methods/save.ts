import type { Books } from "@/lib/billing/books/books";
import type { SavedMethod } from "@/lib/billing/books/customer";
import { defaultMethodAt, preferredMethod } from "@/lib/billing/books/default-method";
import { reloadMethods } from "@/lib/billing/books/load";
import type { MobileWallet, ReusableCard } from "@/lib/gateways/gateway";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { encrypt } from "@/lib/platform/secrets";

export function findMethod({ customer }: Books, id: string): SavedMethod {
  const method = customer.methods.find((each) => each.id === id);
  if (method) return method;
  throw new Refusal(
    "not_found",
    "This organization has no such payment method. Take an id from GET /v1/billing/methods.",
  );
}

/** Saves a card or number once, however often it pays. A card keeps its newest token. */
export async function saveMethod(
  books: Books,
  method: ReusableCard | (MobileWallet & { email: string | null }),
): Promise<SavedMethod> {
  const { ctx, tx, customer, now } = books;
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
  const fresh = { ...details, ...working(books), email: method.email, removedAt: null };
  const { id } = await tx.paymentMethod.upsert({
    where: { organizationId_fingerprint: identity },
    create: { ...identity, ...fresh, id: newId("pm"), channel: method.channel, createdAt: now },
    update: fresh,
  });
  await reloadMethods(tx, customer);
  return findMethod(books, id);
}

type Health = Pick<SavedMethod, "blockedReason" | "lastFailure"> & { recency?: number };

const working = ({ customer }: Books): Health => ({
  blockedReason: null,
  lastFailure: null,
  recency: (customer.methods[0]?.recency ?? 0) + 1,
});

async function update({ tx, customer }: Books, id: string, data: Partial<Health>): Promise<void> {
  await tx.paymentMethod.updateMany({ where: { id }, data });
  await reloadMethods(tx, customer);
}

/** Nothing is written for the method that paid last time too, as most renewals' does. */
export async function noteMethodPaid(books: Books, id: string): Promise<void> {
  const [latest] = books.customer.methods;
  if (latest?.id === id && !latest.blockedReason && !latest.lastFailure) return;
  await update(books, id, working(books));
}

/** After a `hard` decline, renewals no longer try it. */
export const noteMethodFailed = (
  books: Books,
  id: string,
  reason: string,
  hard: boolean,
): Promise<void> =>
  update(books, id, { lastFailure: reason, ...(hard && { blockedReason: reason }) });

/** The method is gone here at once; the worker tells the gateway, however long that takes. */
export async function removeMethod(books: Books, id: string): Promise<void> {
  const { tx, customer, now } = books;
  const { encryptedToken } = findMethod(books, id);
  const wasPreferred = preferredMethod(customer)?.id === id;
  await tx.paymentMethod.update({ where: { id }, data: { removedAt: now, encryptedToken: null } });
  customer.methods = customer.methods.filter((method) => method.id !== id);
  if (customer.chosenMethodId === id) customer.chosenMethodId = null;
  if (wasPreferred || customer.lastUsedMethodId === id) {
    customer.lastUsedMethodId = null;
    customer.lastUsedMethodId = defaultMethodAt(customer, now)?.id ?? null;
  }
  if (encryptedToken) {
    const payload = { currency: customer.currency, encryptedToken };
    books.jobs.push({ task: "forget_card", payload });
  }
}

/** What the payer asked to happen once a method is saved. */
export interface MethodWishes {
  makeDefault?: boolean;
  /** The id of the method that it takes the place of. */
  replacesMethod?: string;
}

/** `paidForPlan` makes it the default, unless the organization has chosen one. */
export async function adoptMethod(
  books: Books,
  { id }: SavedMethod,
  { makeDefault, replacesMethod }: MethodWishes,
  paidForPlan = false,
): Promise<void> {
  const { customer } = books;
  const preferred = preferredMethod(customer);
  const replaced = customer.methods.find((old) => old.id === replacesMethod && old.id !== id);
  if (replaced) await removeMethod(books, replaced.id);
  if (makeDefault || (replaced && replaced.id === preferred?.id)) customer.chosenMethodId = id;
  else if (paidForPlan && makeDefault !== false) customer.lastUsedMethodId = id;
  // The first method is the default, and stays so when others are added.
  else if (!preferred)
    customer.lastUsedMethodId = customer.methods.find((other) => other.id !== id)?.id ?? id;
}
