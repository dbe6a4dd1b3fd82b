import { findMethod } from "@/lib/billing/methods/save";
import { transact } from "@/lib/billing/subscriptions/transact";
import { type Caller, type Context, gatewayFor } from "@/lib/context";
import type { JobPayloads } from "@/lib/platform/queue/jobs";
import { decrypt } from "@/lib/platform/secrets";

export function chooseDefaultMethod(ctx: Context, caller: Caller, id: string): Promise<void> {
  return transact(ctx, caller, async (books) => {
    books.customer.defaultMethod = await findMethod(books, id);
    books.customer.chosenMethodId = id;
  });
}

export function setPromptsEnabled(ctx: Context, caller: Caller, enabled: boolean): Promise<void> {
  return transact(ctx, caller, ({ customer }) => {
    customer.promptsEnabled = enabled;
  });
}

/** It is gone here at once; the worker tells the gateway, however long that takes. */
export function removeMethod(ctx: Context, caller: Caller, id: string): Promise<void> {
  return transact(ctx, caller, async (books) => {
    const { tx, customer } = books;
    const { encryptedToken } = await findMethod(books, id);
    await tx.paymentMethod.update({
      where: { id },
      data: { removedAt: books.now, encryptedToken: null },
    });
    if (customer.chosenMethodId === id) customer.chosenMethodId = null;
    if (customer.lastUsedMethodId === id) customer.lastUsedMethodId = null;
    const defaultId = customer.chosenMethodId ?? customer.lastUsedMethodId;
    customer.defaultMethod = defaultId ? await findMethod(books, defaultId) : null;
    if (encryptedToken) {
      const payload = { currency: customer.currency, encryptedToken };
      books.jobs.push({ task: "forget_card", payload });
    }
  });
}

export async function forgetCard(ctx: Context, card: JobPayloads["forget_card"]): Promise<void> {
  const token = decrypt(card.encryptedToken, ctx.settings.encryptionKey);
  const answer = await gatewayFor(ctx, card.currency).forgetCard?.(token);
  if (answer && answer.outcome !== "ok") throw new Error(`Card not removed: ${answer.reason}`);
}
