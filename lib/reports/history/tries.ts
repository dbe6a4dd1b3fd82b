import { paymentView } from "@/lib/billing/payments/view";
import type { Context } from "@/lib/context";
import type { PaymentView } from "@/lib/contract/payments";
import { Prisma } from "@/lib/platform/db/generated/client";

const MOST_TRIES_SHOWN = 30;

/** The rows of the history, one for each payment that meets the condition. */
export const eachPayment = (condition: Prisma.Sql): Prisma.Sql => Prisma.sql`
  SELECT id, status, amount, refunded_amount, 1 AS tries FROM payments WHERE ${condition}`;

/**
 * The same with one row for each bill: the try that paid it, else one that is open, else the last.
 * A further try keeps its own row if it took money, or is a charge that still may.
 */
export const eachBill = (condition: Prisma.Sql): Prisma.Sql => Prisma.sql`
  SELECT id, status, amount, refunded_amount, CASE place WHEN 1 THEN 1 + folded ELSE 1 END AS tries
  FROM (
    SELECT *, row_number() OVER bill AS place,
      (count(*) FILTER (WHERE fruitless) OVER bill - fruitless::int)::int AS folded
    FROM (
      SELECT id, status, amount, refunded_amount, coalesce(bill_key, id) AS bill_key,
        received_amount = 0 AND (status = 'failed' OR status = 'pending' AND flow IN ('checkout', 'transfer'))
          AS fruitless
      FROM payments WHERE ${condition}
    ) try
    WINDOW bill AS (
      PARTITION BY bill_key
      ORDER BY status IN ('paid', 'refunded') DESC, fruitless, status = 'pending' DESC, id DESC
      ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
  ) placed WHERE place = 1 OR NOT fruitless`;

/** The other tries at the same bill as this payment, newest first. */
export async function otherTries({ db }: Context, reference: string): Promise<PaymentView[]> {
  const { organizationId, billKey } = await db.payment.findUniqueOrThrow({
    where: { reference },
    select: { organizationId: true, billKey: true },
  });
  if (!billKey) return [];
  const tries = await db.payment.findMany({
    where: { organizationId, billKey, reference: { not: reference }, status: { not: "unsent" } },
    orderBy: { id: "desc" },
    take: MOST_TRIES_SHOWN,
  });
  return tries.map(paymentView);
}
