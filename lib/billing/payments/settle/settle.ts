import type { Books } from "@/lib/billing/books/books";
import type { Actor, Context } from "@/lib/context";
import type { Payment } from "@/lib/platform/db/generated/client";
import type { Paid, Pending } from "@/lib/gateways/gateway";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Failure, Unsent } from "./unpaid";
import { markFailed, markMismatched, markPaid, markUnsent } from "./unpaid";
import { checkRefundsJob } from "../deadlines";
import { recoverFromCredit } from "../record/draft-renewal";

export type Verdict =
  Paid | Pending | (Failure & { outcome: "declined" }) | (Unsent & { outcome: "unsent" });

/**
 * The last of a payment's three steps, for the charge itself, the webhook, the browser's return and
 * the reconciler alike. Money that arrived counts once, whatever was said before or after.
 */
export function settle(
  ctx: Context,
  { id, organizationId }: Payment,
  verdict: Verdict,
  actor: Actor,
): Promise<Payment> {
  return transact(ctx, { organizationId, actor }, async (books) => {
    const payment = await books.tx.payment.findUniqueOrThrow({ where: { id } });
    if (verdict.outcome === "paid" && verdict.reversed) {
      books.jobs.push(checkRefundsJob(payment.reference));
    }
    const alreadySettled = payment.effect !== null;
    if (alreadySettled) return payment;
    const settled = await apply(books, payment, verdict);
    await recoverFromCredit(books);
    return settled;
  });
}

async function apply(books: Books, payment: Payment, verdict: Verdict): Promise<Payment> {
  if (verdict.outcome === "paid") {
    if (verdict.reference !== payment.reference) {
      throw new Error(`The gateway answered for ${payment.reference} with another payment`);
    }
    const matches = verdict.currency === payment.currency && verdict.amount >= payment.amount;
    return matches ? markPaid(books, payment, verdict) : markMismatched(books, payment, verdict);
  }
  if (payment.status !== "pending") return payment;
  switch (verdict.outcome) {
    case "declined":
      return markFailed(books, payment, verdict);
    case "unsent":
      return markUnsent(books, payment, verdict);
    case "pending":
      return noteChallenge(books, payment, verdict);
  }
}

function noteChallenge(books: Books, payment: Payment, { url }: Pending): Promise<Payment> {
  if (url && payment.purpose === "renewal" && !payment.checkoutUrl) {
    books.notify({ kind: "card_challenge", amount: Number(payment.amount), url });
  }
  return books.tx.payment.update({ where: { id: payment.id }, data: { checkoutUrl: url } });
}
