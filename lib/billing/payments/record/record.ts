import type { Books } from "@/lib/billing/books/books";
import { methodLabel, phoneLabel } from "@/lib/billing/methods/describe";
import { gatewayFor } from "@/lib/context";
import type { Metadata } from "@/lib/contract/pay";
import type { Gateway } from "@/lib/gateways/gateway";
import type { Payment, Prisma } from "@/lib/platform/db/generated/client";
import { insertRows, writeTogether } from "@/lib/platform/db/writes";
import { newId } from "@/lib/platform/ids";
import { isVisible, withoutHidden } from "@/lib/platform/text";
import { describeTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import { checkJob, nextCheckAt, watchUntil } from "../deadlines";
import { refuseIfAbusive } from "./abuse/refuse";
import { isAutomatic, type Order } from "./order";
import { randomReference, referenceFor } from "./reference";
import { reopenDenied } from "./reopen";
import { freeCreditFor } from "./reserve";
import { refuseIfBlocked, type Source } from "./source";
import { payerEmail } from "./payer-email";
import { writeVoucher } from "./voucher";

export interface Draft {
  order: Order;
  source: Source;
  amount: Minor;
  creditApplied: Minor;
  billKey?: string;
  metadata?: Metadata;
  /** Where a hosted page sends the payer back to, if not the billing page. */
  returnUrl?: string;
}

/** A payment that is in the books and may now be sent to the gateway. */
export interface Recorded {
  payment: Payment;
  source: Source;
  returnUrl?: string;
  /** For the gateway to keep. */
  metadata?: Record<string, string>;
}

function describe({ order, metadata }: Draft): string {
  if (order.purpose === "top_up")
    return order.addsCard ? "Adding a card: kept as credit" : "Credit top-up";
  if (order.purpose === "one_off") {
    const given = typeof metadata?.description === "string" ? metadata.description : "";
    const shown = [...withoutHidden(given).trim()].slice(0, 200).join("");
    return isVisible(shown) ? shown : "One-off payment";
  }
  const prefix = { purchase: "", change: "Change to ", renewal: "Renewal of " }[order.purpose];
  return prefix + describeTerms(order.terms);
}

const NOT_KNOWN_YET = {
  effect: null,
  receivedAmount: 0n,
  receivedCurrency: null,
  refundedAmount: 0n,
  subscriptionId: null,
  periodStart: null,
  periodEnd: null,
  gatewayId: null,
  receiptNumber: null,
  checkoutUrl: null,
  failureCode: null,
  failureReason: null,
  failureCause: null,
  failureDetail: null,
  paidAt: null,
  resolvedAt: null,
  checkedAt: null,
  deniedSince: null,
  inDoubt: false,
};

function newPayment(
  books: Books,
  draft: Draft,
  gateway: Gateway | null,
  email: string | null,
): Payment {
  const { ctx, customer, caller } = books;
  const { order, source } = draft;
  const method = "method" in source ? source.method : undefined;
  const phone = source.flow === "prompt" ? source.phone : null;
  const user = caller.actor.type === "user" ? caller.actor : null;
  const terms = "terms" in order ? order.terms : null;
  const openedAt = ctx.now();
  return {
    id: newId("pay"),
    ...NOT_KNOWN_YET,
    reference: randomReference(),
    organizationId: customer.id,
    userId: user?.id ?? null,
    status: "pending",
    purpose: order.purpose,
    flow: source.flow,
    currency: customer.currency,
    gateway: gateway?.id ?? null,
    amount: BigInt(draft.amount),
    creditApplied: BigInt(draft.creditApplied),
    // A checkout or an order stays open for long, and must not keep credit from a renewal meanwhile.
    creditReserved: BigInt(
      ["checkout", "transfer"].includes(source.flow) ? 0 : draft.creditApplied,
    ),
    billKey: draft.billKey ?? null,
    payLinkId: caller.actor.type === "pay_link" ? caller.actor.id : null,
    order: order as unknown as Prisma.JsonObject,
    description: describe(draft),
    metadata: (draft.metadata as Prisma.JsonObject | undefined) ?? null,
    plan: terms?.plan ?? null,
    seats: terms?.seats ?? null,
    cycle: terms?.cycle ?? null,
    price: terms && BigInt(terms.price),
    methodId: method?.id ?? null,
    methodLabel: method ? methodLabel(method) : phone && phoneLabel(phone),
    email,
    phone,
    createdAt: books.now,
    openedAt,
    watchUntil: gateway && watchUntil(source.flow, openedAt, gateway),
  };
}

/** The first of a payment's three steps: write it down, reserve its credit, and queue its check. */
export async function recordPayment(books: Books, draft: Draft): Promise<Recorded> {
  const { ctx, tx, customer } = books;
  const { source, returnUrl } = draft;
  refuseIfBlocked(customer, source);

  const { flow } = source;
  const gateway =
    flow === "credit" || flow === "transfer" ? null : gatewayFor(ctx, customer.currency);
  const fresh = newPayment(books, draft, gateway, gateway && (await payerEmail(books, source)));
  const [reopened, next] = await Promise.all([
    gateway && isAutomatic(fresh) ? reopenDenied(tx, fresh) : null,
    gateway ? referenceFor(books, gateway, isAutomatic(fresh)) : fresh.reference,
  ]);
  const payment = reopened ?? { ...fresh, reference: next };
  if (gateway) await refuseIfAbusive(books, payment);
  // One that no gateway takes may be settled in these same books, which needs its row.
  if (!gateway) await writeTogether(tx, [insertRows("payments", [payment])]);
  else if (!reopened) books.newPayments.push(payment);

  const { reference, purpose, phone, billKey, createdAt, openedAt } = payment;
  const creditReserved = Number(payment.creditReserved);
  await freeCreditFor(books, billKey, creditReserved);
  customer.creditReserved += creditReserved;
  books.startedReference ??= reference;
  if (gateway) books.jobs.push(checkJob(reference, nextCheckAt(payment, gateway, openedAt)));
  if (flow === "prompt" || flow === "saved_card") {
    customer.openCharges.push({
      reference,
      flow,
      purpose,
      phone,
      createdAt,
      billKey,
      creditReserved,
      challenged: false,
    });
  }
  const metadata = gateway ? writeVoucher(ctx.settings, customer, payment) : undefined;
  return { payment, source, returnUrl, metadata };
}
