import type { Books } from "@/lib/billing/books/books";
import type { Caller, Context } from "@/lib/context";
import { type Attempt, applyAnswer, callGateway } from "./call/call";
import { payFromCredit } from "./record/draft-renewal";
import { countCall } from "./call/pace";
import { type Draft, type Recorded, recordPayment } from "./record/record";

/** Records a payer's payment. One that credit covers is paid on the spot. */
export async function begin(books: Books, draft: Draft): Promise<Recorded> {
  if (draft.source.flow !== "credit") return recordPayment(books, draft);
  return { payment: await payFromCredit(books, draft), source: draft.source };
}

/** Calls the gateway for a payer who is waiting, and settles what it answers. */
export async function finish(ctx: Context, caller: Caller, recorded: Recorded): Promise<Attempt> {
  const { payment } = recorded;
  if (payment.flow === "credit") return { payment, acknowledged: true };
  if (payment.flow !== "checkout")
    await countCall(ctx, { currency: payment.currency, call: "charge" });
  try {
    return await applyAnswer(ctx, payment, await callGateway(ctx, recorded), caller.actor);
  } catch (error) {
    if (payment.flow === "checkout") throw error;
    // Money may have moved, so the payer must hear "pending" and not "try again".
    ctx.log.error({ err: error, reference: payment.reference }, "left a charge to the reconciler");
    return { payment, acknowledged: false };
  }
}
