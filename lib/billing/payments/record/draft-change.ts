import type { Books } from "@/lib/billing/books/books";
import type { Caller, Context } from "@/lib/context";
import type { UpgradeReply, UpgradeRequest } from "@/lib/contract/change";
import { Refusal, invalidField } from "@/lib/platform/errors";
import { findMethod } from "@/lib/billing/methods/save";
import { describeTerms } from "@/lib/pricing/catalog";
import { type Minor, formatMoney, toMajor, toMinor } from "@/lib/pricing/money";
import { applyChange, priceChange } from "@/lib/billing/subscriptions/change";
import { creditUnusedTime } from "@/lib/billing/subscriptions/periods";
import { scheduleChange } from "@/lib/billing/subscriptions/schedule";
import { transact } from "@/lib/billing/subscriptions/transact";
import { type Recorded, type Source, refuseIfBlocked } from "./record";
import { changedReply, upgradeReplyFor } from "@/lib/api/payment-replies";
import { begin, finish } from "../pay";

/** Changes plan, seats or cycle: now, paying any difference first, or at the period's end. */
export async function upgrade(
  ctx: Context,
  caller: Caller,
  request: UpgradeRequest,
): Promise<UpgradeReply> {
  const begun = await transact(ctx, caller, (books) => beginChange(books, request));
  return "payment" in begun ? upgradeReplyFor(await finish(ctx, caller, begun)) : begun;
}

async function beginChange(
  books: Books,
  request: UpgradeRequest,
): Promise<Recorded | UpgradeReply> {
  const { subscription, terms, quote, scheduled, replacesScheduled } = priceChange(books, request);
  const source = await findSource(books, request, quote.amountDue);
  if (scheduled) {
    const message = scheduleChange(books, subscription, terms);
    return { success: true, message, amountCharged: 0, replacedScheduledChange: replacesScheduled };
  }
  if (quote.newCharge <= quote.unusedCredit) {
    creditUnusedTime(
      books,
      quote.creditIssued,
      `Left over from a change to ${describeTerms(terms)}`,
    );
    applyChange(books, subscription, terms);
    return changedReply(replacesScheduled, 0);
  }
  const { id: subscriptionId, version } = subscription;
  const { lines, carried, creditApplied, amountDue } = quote;
  return begin(books, {
    order: { purpose: "change", terms, subscriptionId, version, lines, carried, replacesScheduled },
    source,
    amount: amountDue,
    creditApplied,
  });
}

async function findSource(
  books: Books,
  request: UpgradeRequest,
  amountDue: Minor,
): Promise<Source> {
  const { account } = books;
  const { paymentMethodId, expectedAmount } = request;
  const method = paymentMethodId ? await findMethod(books, paymentMethodId) : null;
  if (amountDue === 0) return { flow: "credit" };

  const due = formatMoney(amountDue, account.currency);
  if (method) refuseIfBlocked(account, { flow: "saved_card", method });
  if (expectedAmount !== undefined && amountDue > toMinor(expectedAmount)) {
    throw new Refusal("amount_changed", `${due} is due now. Check the preview and confirm again.`, {
      amountDueToday: toMajor(amountDue),
    });
  }
  if (method?.channel === "card") return { flow: "saved_card", method };
  const wayOut = books.ctx.gateways[account.currency]?.chargeCard
    ? "Name a saved card (M-Pesa cannot be charged for a change), top up credit first, or buy the new terms as a new period."
    : "Buy the new terms as a new period, or schedule the change for the period's end.";
  throw invalidField("paymentMethodId", `${due} is due. ${wayOut}`, "card_required");
}
