import { isDeepStrictEqual } from "node:util";
import { availableCredit } from "@/lib/billing/books/customer";
import type { Books } from "@/lib/billing/books/books";
import type { Caller, Context } from "@/lib/context";
import type { PayFor, PayRequest, PayWith } from "@/lib/contract/pay";
import { Refusal, invalidField } from "@/lib/platform/errors";
import { findMethod } from "@/lib/billing/methods/save";
import { type Minor, formatMoney } from "@/lib/pricing/money";
import { readMpesaNumber } from "@/lib/pricing/mpesa";
import { priceFor, refuseIfHeld } from "@/lib/billing/subscriptions/guards";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Attempt } from "../call/call";
import type { Order } from "./order";
import { refuseAboveCap, refuseIfPestering } from "./prompt-limits";
import { type Draft, type Source, refuseIfBlocked, sourceOf } from "./record";
import { begin, finish } from "../pay";

/** A purchase, a top-up or a one-off payment, by any method. */
export async function pay(ctx: Context, caller: Caller, request: PayRequest): Promise<Attempt> {
  const recorded = await transact(ctx, caller, async (books) => {
    const { order, price } = priceOrder(books, request.payFor);
    const source = await findSource(books, request.payWith);
    const creditApplied = source.flow === "credit" ? price : 0;
    const { metadata } = request;
    const draft = { order, source, amount: price - creditApplied, creditApplied, metadata };
    await check(books, draft);
    return begin(books, draft);
  });
  return finish(ctx, caller, recorded);
}

function priceOrder({ account }: Books, payFor: PayFor): { order: Order; price: Minor } {
  if (payFor.purpose !== "purchase")
    return { order: { purpose: payFor.purpose }, price: payFor.amount };
  refuseIfHeld(account);
  const terms = priceFor(account, payFor.terms, "metadata.plan");
  return { order: { purpose: "purchase", terms }, price: terms.price };
}

async function findSource(books: Books, payWith: PayWith): Promise<Source> {
  switch (payWith.method) {
    case "card":
      return { flow: "checkout" };
    case "credit":
      return { flow: "credit" };
    case "saved_method":
      return sourceOf(await findMethod(books, payWith.paymentMethodId));
    case "mobile_money": {
      const number = readMpesaNumber(payWith.phone);
      if (number.ok) return { flow: "prompt", phone: number.phone };
      throw invalidField(
        "phone",
        number.problem,
        number.carrier ? "unsupported_carrier" : undefined,
      );
    }
  }
}

async function check(books: Books, draft: Draft): Promise<void> {
  const { account } = books;
  const { source } = draft;
  if (source.flow === "checkout") return;
  if (source.flow === "prompt") refuseAboveCap(books, draft.amount);
  refuseIfBlocked(account, source);
  await refuseIfTwin(books, draft);
  if (source.flow === "prompt") await refuseIfPestering(books, source.phone);
  if (draft.creditApplied > availableCredit(account)) {
    const [price, credit] = [draft.creditApplied, availableCredit(account)].map((amount) =>
      formatMoney(amount, account.currency),
    );
    throw new Refusal(
      "insufficient_credit",
      `This costs ${price} and there is ${credit} of credit. Top up, or choose another method.`,
    );
  }
}

/**
 * Of two identical requests that arrive together, the first can be paid before the second gets the
 * lock. The second was sent without knowing that, so it must not be charged.
 */
async function refuseIfTwin({ tx, account, caller }: Books, draft: Draft): Promise<void> {
  if (!caller.receivedAt) return;
  const latest = await tx.payment.findFirst({
    where: { organizationId: account.id },
    orderBy: { id: "desc" },
  });
  const isTwin =
    latest?.status === "paid" &&
    latest.resolvedAt !== null &&
    latest.resolvedAt > caller.receivedAt &&
    latest.flow === draft.source.flow &&
    Number(latest.amount) === draft.amount &&
    isDeepStrictEqual([latest.order, latest.metadata], [draft.order, draft.metadata ?? null]);
  if (!isTwin) return;
  throw new Refusal(
    "payment_pending",
    "The same payment was under way when this one arrived. Do not pay again; check its reference.",
    { reference: latest.reference },
  );
}
