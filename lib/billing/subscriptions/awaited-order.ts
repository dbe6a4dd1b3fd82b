import type { Books } from "@/lib/billing/books/books";
import {
  type AwaitedOrder,
  creditFor,
  type Customer,
  liveSubscription,
} from "@/lib/billing/books/customer";
import type { Snapshot } from "@/lib/billing/books/load";
import { addDays } from "@/lib/pricing/calendar";
import { sameTerms } from "@/lib/pricing/catalog";
import { fund, type Funding } from "@/lib/pricing/proration";
import { paidThrough, renewalTerms } from "@/lib/pricing/subscription";

const HOLDS_DAYS = { purchase: 14, change: 1 };

/** Null for a renewal, whose price holds for as long as it is unpaid. */
export const orderExpiry = ({
  purpose,
  createdAt,
}: Pick<AwaitedOrder, "purpose" | "createdAt">): Date | null =>
  purpose === "renewal" ? null : addDays(createdAt, HOLDS_DAYS[purpose]);

function whyLapsed({ customer, now }: Snapshot, order: AwaitedOrder): string | null {
  const expiry = orderExpiry(order);
  if (expiry && now > expiry) {
    return `The price of this order held for ${order.purpose === "change" ? "a day" : "14 days"}, and no money came in that time.`;
  }
  if (order.purpose === "purchase") return null;
  const live = liveSubscription(customer);
  const holds =
    live?.id === order.subscriptionId &&
    (order.purpose === "change"
      ? live.version === order.version && live.status === "active"
      : order.after === paidThrough(live).toISOString() && sameTerms(order, renewalTerms(live)));
  return holds ? null : "The subscription changed after this order was placed.";
}

/** The order that pushed money would pay now. */
export function awaitedOrder(snapshot: Snapshot): AwaitedOrder | null {
  const { order } = snapshot.customer;
  return order && !whyLapsed(snapshot, order) ? order : null;
}

/** What is still due on an order, after the credit that there is now. */
export const fundOrder = (customer: Customer, { total, billKey }: AwaitedOrder): Funding =>
  fund(total, creditFor(customer, billKey), customer.currency);

/** Nothing was asked of any gateway, so an order ends with no event and no mail. */
export async function closeOrder(
  { ctx, tx, customer }: Books,
  failureCode: "expired" | "cancelled",
  failureReason: string,
): Promise<void> {
  if (!customer.order) return;
  await tx.payment.updateMany({
    where: { reference: customer.order.reference },
    data: { status: "failed", failureCode, failureReason, resolvedAt: ctx.now() },
  });
  customer.order = null;
}

/** Keeps an order's payment showing what is still due, as credit comes and goes. */
export async function restateOrder({ tx, customer }: Books): Promise<void> {
  if (!customer.order) return;
  const { amountDue, creditApplied, carried } = fundOrder(customer, customer.order);
  if (amountDue === customer.order.amount) return;
  await tx.$executeRaw`
    UPDATE payments SET amount = ${amountDue}, credit_applied = ${creditApplied},
      "order" = "order" || jsonb_build_object('carried', ${carried}::bigint)
    WHERE reference = ${customer.order.reference}`;
}

export async function closeLapsedOrder(books: Books): Promise<void> {
  const reason = books.customer.order && whyLapsed(books, books.customer.order);
  if (reason) await closeOrder(books, "expired", reason);
}
