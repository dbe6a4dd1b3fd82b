import type { Caller, Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import { retryOnDeadlock } from "@/lib/platform/db/deadlock";
import { Books } from "./books";
import { loadCustomer } from "./load";
import { saveBooks } from "./save";

/** Billing code goes through `transact`, which also brings the subscription up to date. */
export function openBooks<T>(
  ctx: Context,
  caller: Caller,
  work: (books: Books) => T | Promise<T>,
): Promise<T> {
  const attempt = async (tx: Transaction): Promise<T> => {
    // Its own statement: one that also read other tables would see them as before the wait.
    await tx.$write`
      SELECT FROM organizations WHERE id = ${caller.organizationId} FOR NO KEY UPDATE`;
    const customer = await loadCustomer(tx, caller.organizationId);
    const before = structuredClone(customer);
    const books = new Books(ctx, tx, caller, customer, ctx.now());
    const result = await work(books);
    await saveBooks(books, before);
    return result;
  };
  return retryOnDeadlock(() => ctx.db.$transaction(attempt));
}
