import { isDeepStrictEqual } from "node:util";
import type { Books } from "@/lib/billing/books/books";
import { Refusal } from "@/lib/platform/errors";
import { refuseAboveCap } from "./mpesa-cap";
import type { Draft } from "./record";
import { refuseIfBlocked } from "./source";

/** The checks on every payment that a payer starts. Returns the draft if it passes. */
export async function vet(books: Books, draft: Draft): Promise<Draft> {
  const { source } = draft;
  if (source.flow === "checkout" || source.flow === "transfer") return draft;
  if (source.flow === "prompt") refuseAboveCap(books, draft.amount);
  refuseIfBlocked(books.customer, source);
  await refuseIfTwin(books, draft);
  return draft;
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
  const { order, amount, metadata = null } = draft;
  if (latest?.status !== "paid" || !latest.resolvedAt || latest.resolvedAt <= caller.receivedAt)
    return;
  // A bill's second try is priced without the credit that the first one spent.
  const isTwin =
    "terms" in order
      ? latest.purpose === order.purpose &&
        isDeepStrictEqual(
          [latest.plan, latest.seats, latest.cycle, latest.metadata],
          [order.terms.plan, order.terms.seats, order.terms.cycle, metadata],
        )
      : latest.flow === draft.source.flow &&
        isDeepStrictEqual(
          [Number(latest.amount), latest.order, latest.metadata],
          [amount, order, metadata],
        );
  if (!isTwin) return;
  throw new Refusal(
    "payment_pending",
    "The same payment was under way when this one arrived. Do not pay again; check its reference.",
    { reference: latest.reference },
  );
}
