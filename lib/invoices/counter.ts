import type { Transaction } from "@/lib/platform/db/client";
import type { InvoiceNumber } from "./number";

const BLOCK = 1000;
const BUSY_DAYS = 90;

/**
 * Leaves out the numbers that may have been issued after a backup: a thousand, and as many again as
 * its last 90 days took. A counter that has been moved since `lostAt` is left alone.
 */
export async function skipNumbers(tx: Transaction, lostAt: Date, now: Date): Promise<void> {
  await tx.$executeRaw`
    WITH jump AS (
      SELECT c.kind, ${BLOCK}::int + count(i.id)::int AS size FROM invoice_counters c
      LEFT JOIN invoices i ON i.kind = c.kind AND i.issued_at >= (SELECT max(issued_at) FROM invoices)
        - make_interval(days => ${BUSY_DAYS}::int)
      GROUP BY c.kind
    )
    UPDATE invoice_counters c SET last = last + size, skipped = skipped + size, moved_at = ${now}
    FROM jump WHERE c.kind = jump.kind AND (moved_at IS NULL OR moved_at < ${lostAt})`;
}

/** Numbering goes on after this number, or after the highest in the books. Returns the next. */
export async function continueAfter(
  tx: Transaction,
  { kind, number }: InvoiceNumber,
  now: Date,
): Promise<InvoiceNumber> {
  // First, so that no invoice is numbered while they are counted.
  await tx.invoiceCounter.update({ where: { kind }, data: { movedAt: now } });
  const issued = await tx.invoice.aggregate({
    where: { kind },
    _count: true,
    _max: { number: true },
  });
  const last = Math.max(number, issued._max.number ?? 0);
  await tx.invoiceCounter.update({
    where: { kind },
    data: { last, skipped: last - issued._count },
  });
  return { kind, number: last + 1 };
}
