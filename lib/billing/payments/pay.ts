import type { Books } from "@/lib/billing/books/books";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Caller, Context } from "@/lib/context";
import { callGateway } from "./call/call";
import { isAutomatic } from "./record/order";
import { placeOrder } from "./record/place-order";
import { type Draft, type Recorded, recordPayment } from "./record/record";
import { type Attempt, settleAnswer, settleFromCredit } from "./settle/settle";

const isDraft = (value: object): value is Draft => "order" in value;
const isRecorded = (value: object): value is Recorded => "source" in value;

/**
 * Takes a payment, for a payer or for the worker. `prepare` runs under the organization's lock and
 * says what to charge. If it finds nothing to charge, what it returns instead is passed on.
 */
export async function pay<Prepared extends object>(
  ctx: Context,
  caller: Caller,
  prepare: (books: Books) => Promise<Prepared>,
): Promise<Attempt | Exclude<Prepared, Draft>> {
  // 1. Record: the payment is committed before any money can move.
  const recorded = await transact(ctx, caller, async (books) => {
    const draft = await prepare(books);
    if (!isDraft(draft)) return draft as Exclude<Prepared, Draft>;
    if (draft.source.flow === "transfer")
      return { payment: await placeOrder(books, draft), acknowledged: true };
    if (draft.source.flow !== "credit") return recordPayment(books, draft);
    return { payment: await settleFromCredit(books, draft), acknowledged: true };
  });
  if (!isRecorded(recorded)) return recorded;

  const { payment } = recorded;
  try {
    // 2. Call: no transaction is open while the gateway thinks.
    const answer = await callGateway(ctx, recorded);
    // 3. Settle: one commit writes the payment, what it bought, the ledger and the invoice.
    return await settleAnswer(ctx, payment, answer, caller.actor);
  } catch (error) {
    if (payment.flow === "checkout" || isAutomatic(payment)) throw error;
    // Money may have moved, so the payer must hear "pending" and not "try again".
    ctx.log.error({ err: error, reference: payment.reference }, "left a charge to the reconciler");
    return { payment, acknowledged: false };
  }
}
