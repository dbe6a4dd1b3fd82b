import { isDeepStrictEqual } from "node:util";
import type { Books } from "@/lib/billing/books/books";
import { availableCredit } from "@/lib/billing/books/customer";
import { findMethod } from "@/lib/billing/methods/save";
import { priceFor, refuseIfHeld } from "@/lib/billing/subscriptions/guards";
import type { PayFor, PayRequest, PayWith } from "@/lib/contract/pay";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { formatMoney, type Minor } from "@/lib/pricing/money";
import { readMpesaNumber } from "@/lib/pricing/mpesa";
import type { Order } from "./order";
import { refuseAboveCap, refuseIfPestering } from "./prompt-limits";
import { type Draft, refuseIfBlocked, type Source, sourceOf } from "./record";

/** Prices and checks a purchase, a top-up or a one-off payment, by any method. */
export async function draftPayment(books: Books, request: PayRequest): Promise<Draft> {
  const { order, price } = priceOrder(books, request.payFor);
  const source = await findSource(books, request.payWith);
  const creditApplied = source.flow === "credit" ? price : 0;
  const { metadata } = request;
  const draft = { order, source, amount: price - creditApplied, creditApplied, metadata };
  await check(books, draft);
  return draft;
}

function priceOrder({ customer }: Books, payFor: PayFor): { order: Order; price: Minor } {
  if (payFor.purpose !== "purchase")
    return { order: { purpose: payFor.purpose }, price: payFor.amount };
  refuseIfHeld(customer);
  const terms = priceFor(customer, payFor.terms, "metadata.plan");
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
  const { customer } = books;
  const { source } = draft;
  if (source.flow === "checkout") return;
  if (source.flow === "prompt") refuseAboveCap(books, draft.amount);
  refuseIfBlocked(customer, source);
  await refuseIfTwin(books, draft);
  if (source.flow === "prompt") await refuseIfPestering(books, source.phone);
  if (draft.creditApplied > availableCredit(customer)) {
    const [price, credit] = [draft.creditApplied, availableCredit(customer)].map((amount) =>
      formatMoney(amount, customer.currency),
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
async function refuseIfTwin({ tx, customer, caller }: Books, draft: Draft): Promise<void> {
  if (!caller.receivedAt) return;
  const latest = await tx.payment.findFirst({
    where: { organizationId: customer.id },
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
