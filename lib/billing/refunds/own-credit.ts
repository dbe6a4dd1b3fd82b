import type { Books } from "@/lib/billing/books/books";
import type { Payment } from "@/lib/platform/db/generated/client";
import { type Minor, sum } from "@/lib/pricing/money";
import { unusedPart } from "./own-time";

interface OwnCredit {
  /** Less what earlier reversals took of it. */
  becameCredit: Minor;
  /** The most that the payment can still be worth, as credit and time together. */
  worth: Minor;
}

/**
 * The credit that a payment's time turned into, by a change or a failed refund. Credit that was
 * topped up is left alone, and so is the older time that this payment displaced.
 */
export async function creditFromTime(books: Books, payment: Payment): Promise<OwnCredit> {
  const { tx } = books;
  const { id, organizationId, periodStart, periodEnd } = payment;
  const entries = await tx.$queryRaw<{ kind: string; amount: bigint; at: Date }[]>`
    SELECT kind, -amount AS amount, created_at AS at FROM ledger_entries
    WHERE organization_id = ${organizationId} AND account = 'credit'
      AND (kind = 'refund_failed' AND payment_id = ${id}
        OR kind = 'unused_time' AND payment_id IS DISTINCT FROM ${id})
      AND id > (SELECT id FROM ledger_entries
        WHERE payment_id = ${id} AND kind = 'payment' AND account = 'gateway')
    ORDER BY id`;
  const refunds = await tx.refund.findMany({ where: { paymentId: id } });
  const total = (rows: typeof entries): Minor => sum(rows.map(({ amount }) => Number(amount)));
  const taken = sum(refunds.map(({ creditTaken }) => Number(creditTaken)));
  const returned = total(entries.filter(({ kind }) => kind === "refund_failed"));

  // The ledger does not say which payment's time was credited, so cap it at what this one had left.
  const credited = entries.filter(({ kind }) => kind === "unused_time");
  const since = credited[0]?.at ?? books.now;
  const unused =
    periodStart && periodEnd
      ? unusedPart(books, { ...payment, periodStart, periodEnd, refunds }, since)
      : 0;
  return {
    becameCredit: Math.max(0, returned + Math.min(unused, total(credited)) - taken),
    worth: Math.max(0, returned + unused - taken),
  };
}
