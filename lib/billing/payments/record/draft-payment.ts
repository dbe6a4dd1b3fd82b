import { purchaseBill } from "@/lib/billing/bills/price";
import type { Books } from "@/lib/billing/books/books";
import { availableCredit } from "@/lib/billing/books/customer";
import { findMethod } from "@/lib/billing/methods/save";
import { refuseIfHeld } from "@/lib/billing/subscriptions/guards";
import { gatewayFor } from "@/lib/context";
import type { NewMethodRequest } from "@/lib/contract/bills";
import type { PayFor, PayRequest } from "@/lib/contract/pay";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { formatMoney, minimumCharge } from "@/lib/pricing/money";
import type { Draft } from "./record";
import { checkReturnUrl } from "./return-url";
import { findSource } from "./source";
import { vet } from "./vet";

function priceInFull(books: Books, payFor: PayFor): Pick<Draft, "order" | "amount" | "billKey"> {
  if (payFor.purpose !== "purchase")
    return { order: { purpose: payFor.purpose }, amount: payFor.amount };
  refuseIfHeld(books.customer);
  const { terms, key } = purchaseBill(books, payFor.terms, "metadata.plan");
  return { order: { purpose: "purchase", terms }, amount: terms.price, billKey: key };
}

/** `POST /v1/billing/pay`: one source pays all of a purchase, a top-up or a one-off payment. */
export async function draftPayment(books: Books, request: PayRequest): Promise<Draft> {
  const { customer } = books;
  const { amount: price, order, billKey } = priceInFull(books, request.payFor);
  const named = findSource(books, request.payWith);
  // A coupon can leave less than a gateway will charge.
  const chargeable = price >= minimumCharge(customer.currency);
  const source = chargeable ? named : ({ flow: "credit" } as const);
  // What credit does not cover of such a price waits for the next renewal.
  const carried = !chargeable && "terms" in order && price > availableCredit(customer) ? price : 0;
  const due = price - carried;
  const creditApplied = source.flow === "credit" ? due : 0;
  const draft = await vet(books, {
    order: carried > 0 && "terms" in order ? { ...order, carried } : order,
    billKey,
    source,
    amount: due - creditApplied,
    creditApplied,
    metadata: request.metadata,
    returnUrl: checkReturnUrl(books.ctx, request.returnUrl),
  });
  if (creditApplied <= availableCredit(customer)) return draft;
  const [cost, credit] = [price, availableCredit(customer)].map((amount) =>
    formatMoney(amount, customer.currency),
  );
  throw new Refusal(
    "insufficient_credit",
    `This costs ${cost} and there is ${credit} of credit. Top up, or choose another method.`,
  );
}

/** A gateway saves a card only when it pays, so the smallest charge is made and kept as credit. */
export async function draftNewCard(books: Books, request: NewMethodRequest): Promise<Draft> {
  const { ctx, customer } = books;
  const gateway = gatewayFor(ctx, customer.currency);
  if (!gateway.chargeCard) {
    const problem = `${gateway.name} saves no cards. Each bill is paid on its own page.`;
    throw invalidField("method", problem, "wrong_gateway");
  }
  const { makeDefault, replaces } = request;
  const replacesMethod = replaces && findMethod(books, replaces).id;
  return vet(books, {
    order: { purpose: "top_up", addsCard: true, makeDefault, replacesMethod },
    source: { flow: "checkout" },
    amount: minimumCharge(customer.currency),
    creditApplied: 0,
    returnUrl: checkReturnUrl(ctx, request.returnUrl),
  });
}
