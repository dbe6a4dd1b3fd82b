import { renewalMethod } from "@/lib/billing/books/default-method";
import { methodLabel } from "@/lib/billing/methods/describe";
import { methodView } from "@/lib/billing/methods/list";
import { requireMpesaNumber } from "@/lib/billing/methods/mpesa-number";
import { adoptMethod, findMethod, removeMethod, saveMethod } from "@/lib/billing/methods/save";
import { announceRenewal } from "@/lib/billing/subscriptions/announce-renewal";
import { transact } from "@/lib/billing/subscriptions/transact";
import { type Caller, type Context, gatewayFor } from "@/lib/context";
import type { NewMethodRequest } from "@/lib/contract/bills";
import type { MethodView } from "@/lib/contract/methods";
import { countAttempt } from "@/lib/identity/limits";
import { personBehind } from "@/lib/identity/person";
import type { JobPayloads } from "@/lib/platform/queue/jobs";
import { decrypt } from "@/lib/platform/secrets";

export function chooseDefaultMethod(ctx: Context, caller: Caller, id: string): Promise<void> {
  return transact(ctx, caller, (books) => {
    books.customer.chosenMethodId = findMethod(books, id).id;
  });
}

export function setPromptsEnabled(ctx: Context, caller: Caller, enabled: boolean): Promise<void> {
  return transact(ctx, caller, ({ customer }) => {
    customer.promptsEnabled = enabled;
    if (enabled) customer.paysByTransfer = false;
  });
}

/** An M-Pesa number is saved without a charge. */
export function addNumber(
  ctx: Context,
  caller: Caller,
  typed: string,
  { makeDefault, replaces }: NewMethodRequest,
): Promise<MethodView> {
  return transact(ctx, caller, async (books) => {
    const phone = requireMpesaNumber(books, typed);
    const replacesMethod = replaces && findMethod(books, replaces).id;
    // Renewals prompt a saved number with no limit, so the saving is what is limited.
    const person = await personBehind(books.tx, caller);
    const limit = person?.trusted ? "savedNumbers" : "unprovedSavedNumbers";
    await countAttempt({ ...ctx, db: books.tx }, limit, person?.id ?? caller.organizationId);
    const { actor } = caller;
    const email = books.customer.billingEmail ?? (actor.type === "user" ? actor.email : null);
    const method = await saveMethod(books, { channel: "mobile_money", phone, email });
    await adoptMethod(books, method, { makeDefault, replacesMethod });
    return methodView(books, method);
  });
}

/** Returns the label of the method that takes over the renewals, if one does. */
export function deleteMethod(ctx: Context, caller: Caller, id: string): Promise<string | null> {
  return transact(ctx, caller, async (books) => {
    const paidRenewals = renewalMethod(books.customer)?.id === id;
    await removeMethod(books, id);
    const successor = paidRenewals ? renewalMethod(books.customer) : null;
    if (successor) announceRenewal(books, "method");
    return successor && methodLabel(successor);
  });
}

export async function forgetCard(ctx: Context, card: JobPayloads["forget_card"]): Promise<void> {
  const token = decrypt(card.encryptedToken, ctx.settings.encryptionKey);
  const answer = await gatewayFor(ctx, card.currency).forgetCard?.(token);
  if (answer && answer.outcome !== "ok") throw new Error(`Card not removed: ${answer.reason}`);
}
