import type { Transaction } from "@/lib/platform/db/client";
import { type Payment, Prisma } from "@/lib/platform/db/generated/client";
import { columnsAs } from "@/lib/platform/db/writes";

const PAYMENTS = Prisma.sql`SELECT ${columnsAs(Object.values(Prisma.PaymentScalarFieldEnum))} FROM payments`;

// Every payment is read so at least twice, which through its model would cost several times as much.

export async function paymentById(tx: Transaction, id: string): Promise<Payment> {
  const [payment] = await tx.$queryRaw<Payment[]>`${PAYMENTS} WHERE id = ${id}`;
  if (!payment) throw new Error(`There is no payment ${id}.`);
  return payment;
}

/** Null once the reconciler has nothing more to ask about it. */
export async function watchedPayment(tx: Transaction, reference: string): Promise<Payment | null> {
  const [payment] = await tx.$queryRaw<Payment[]>`
    ${PAYMENTS} WHERE reference = ${reference} AND watch_until IS NOT NULL`;
  return payment ?? null;
}
