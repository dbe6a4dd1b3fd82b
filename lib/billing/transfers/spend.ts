import { priceBill } from "@/lib/billing/bills/price";
import type { Books } from "@/lib/billing/books/books";
import { creditFor, liveSubscription } from "@/lib/billing/books/customer";
import { draftBill } from "@/lib/billing/payments/record/draft-bill";
import { orderOf, type SubscriptionOrder } from "@/lib/billing/payments/record/order";
import { type Draft, recordPayment } from "@/lib/billing/payments/record/record";
import { obstacle } from "@/lib/billing/payments/settle/allocate";
import { fillOrder } from "@/lib/billing/payments/settle/fill-order";
import { markPaid } from "@/lib/billing/payments/settle/settle";
import type { Paid } from "@/lib/gateways/gateway";
import type { Payment, Transfer } from "@/lib/platform/db/generated/client";
import { type Minor, roundingStep } from "@/lib/pricing/money";
import { fund, type Funding } from "@/lib/pricing/proration";
import { dueAt, renewalTerms } from "@/lib/pricing/subscription";
import { TRANSFER_LABELS } from "@/lib/pricing/transfer-labels";

const SOURCE = { flow: "transfer" } as const;

/** A bill that awaits money. An order has a payment already; a renewal gets one if it is paid. */
interface Awaiting {
  draft: Omit<Draft, "source"> & { order: SubscriptionOrder };
  placed?: Payment;
}

function asPaid({ receipt, channel, amount, reversedAmount, paidAt }: Transfer): Paid {
  return {
    outcome: "paid",
    reference: receipt,
    gatewayId: `transfer:${receipt}`,
    amount: Number(amount - reversedAmount),
    currency: "KES",
    methodLabel: TRANSFER_LABELS[channel],
    method: null,
    reversed: false,
    receiptNumber: channel === "paybill" ? receipt : null,
    // A statement brings it later.
    fee: null,
    paidAt,
    metadata: {},
  };
}

const asAwaiting = (placed: Payment): Awaiting => ({
  placed,
  draft: {
    order: orderOf(placed) as SubscriptionOrder,
    amount: Number(placed.amount),
    creditApplied: Number(placed.creditApplied),
    billKey: placed.billKey ?? undefined,
  },
});

/** The bill that a transfer is for: the open order, a due renewal, or else an order that has expired. */
async function findAwaiting(books: Books): Promise<Awaiting | null> {
  const { tx, customer, now } = books;
  const live = liveSubscription(customer);
  // A card charge of unknown outcome may be paying the renewal. Should it fail, credit pays.
  const charging = customer.openCharges.filter(({ flow }) => flow === "saved_card");
  if (customer.order) {
    const { reference, billKey } = customer.order;
    if (charging.some((open) => open.billKey === billKey)) return null;
    return asAwaiting(await tx.payment.findUniqueOrThrow({ where: { reference } }));
  }
  if (live && now >= dueAt(live)) {
    if (customer.heldAt || live.cancelAtPeriodEnd || charging.length > 0) return null;
    const draft = draftBill(books, priceBill(books, { for: "renewal" }));
    return { draft: { ...draft, order: { ...draft.order, byHand: true } } };
  }
  const latest = await tx.payment.findFirst({
    where: { organizationId: customer.id },
    orderBy: { id: "desc" },
  });
  const missed = latest?.flow === "transfer" && latest.failureCode === "expired";
  return missed && latest.purpose !== "renewal" ? asAwaiting(latest) : null;
}

/** Gives the bill's payment the sums that really pay it. */
async function fill(
  books: Books,
  { draft, placed }: Awaiting,
  amount: Minor,
  { creditApplied, carried }: { creditApplied: Minor; carried: Minor },
): Promise<Payment> {
  if (placed) return fillOrder(books, placed, amount, { creditApplied, carried });
  const source = amount > 0 ? SOURCE : ({ flow: "credit" } as const);
  const order = { ...draft.order, carried };
  return (await recordPayment(books, { ...draft, order, amount, creditApplied, source })).payment;
}

async function topUp(books: Books, paid: Paid): Promise<Payment> {
  const { payment } = await recordPayment(books, {
    order: { purpose: "top_up" },
    source: SOURCE,
    amount: paid.amount,
    creditApplied: 0,
  });
  return markPaid(books, payment, paid);
}

async function payBill(books: Books, bill: Awaiting, paid: Paid): Promise<Payment> {
  const { customer } = books;
  const { draft, placed } = bill;
  if (placed && obstacle(books, { ...placed, creditApplied: 0n }, draft.order)) {
    const whole = await fill(books, bill, paid.amount, { creditApplied: 0, carried: 0 });
    return markPaid(books, whole, paid);
  }
  const total = draft.amount + draft.creditApplied + (draft.order.carried ?? 0);
  const fromCredit = (sum: Minor): Funding =>
    fund(sum, creditFor(customer, draft.billKey ?? null), "KES");
  if (paid.amount <= total && paid.amount % roundingStep("KES") === 0) {
    const rest = fromCredit(total - paid.amount);
    if (rest.amountDue === 0) {
      return markPaid(books, await fill(books, bill, paid.amount, rest), paid);
    }
  }
  // Too little, too much, or with cents: it is a top-up, and credit pays the bill if it now can.
  const payment = await topUp(books, paid);
  const rest = fromCredit(total);
  if (rest.amountDue === 0) await markPaid(books, await fill(books, bill, 0, rest), null);
  return payment;
}

/** Decides what pushed money pays for, and gives the one payment that holds it. */
export async function spend(books: Books, transfer: Transfer): Promise<Payment> {
  const { customer } = books;
  const paid = asPaid(transfer);
  const bill = await findAwaiting(books);
  const payment = await (bill ? payBill(books, bill, paid) : topUp(books, paid));
  const live = liveSubscription(customer);
  // Anyone can send a shilling to any account, and that must not stop its prompts.
  const inEarnest = live && paid.amount * 2 >= renewalTerms(live).price;
  if (inEarnest || payment.effect === "subscription") customer.paysByTransfer = true;
  return payment;
}
