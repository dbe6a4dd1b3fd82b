import type { Books } from "@/lib/billing/books/books";
import { lockTransfer } from "@/lib/billing/payments/settle/same-receipt";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Context } from "@/lib/context";
import type { Transfer } from "@/lib/platform/db/generated/client";
import type { Job } from "@/lib/platform/queue/jobs";
import { spend } from "./spend";

const BOOKED_IN_ONE_JOB = 50;

export const bookingJob = (organizationId: string): Job => ({
  task: "book_transfers",
  payload: { organizationId },
  key: organizationId,
});

/** Makes a locked transfer a payment of this organization. */
export async function book(books: Books, transfer: Transfer): Promise<Transfer> {
  const { tx, customer } = books;
  const where = { receipt: transfer.receipt };
  const counted =
    transfer.channel === "paybill" &&
    (await tx.payment.findFirst({
      where: { receiptNumber: transfer.receipt, gateway: { not: null } },
      select: { organizationId: true },
    }));
  if (counted) return tx.transfer.update({ where, data: { ...counted, status: "duplicate" } });
  const { id: paymentId } = await spend(books, transfer);
  const data = { status: "booked", organizationId: customer.id, paymentId } as const;
  return tx.transfer.update({ where, data });
}

/** Books the oldest of an organization's queued transfers. False when it has none. */
export function bookNext(ctx: Context, organizationId: string, byStaff = false): Promise<boolean> {
  const actor = { type: byStaff ? "operator" : "gateway" } as const;
  return transact(ctx, { organizationId, actor }, async (books) => {
    const oldest = await books.tx.transfer.findFirst({
      where: { organizationId, status: "queued" },
      orderBy: [{ paidAt: "asc" }, { receipt: "asc" }],
      select: { receipt: true },
    });
    if (!oldest) return false;
    const transfer = await lockTransfer(books.tx, oldest.receipt);
    if (transfer?.status === "queued" && transfer.organizationId === organizationId) {
      await book(books, transfer);
    }
    return true;
  });
}

/** The worker's task. Returns when to go on, if any are left. */
export async function bookQueued(ctx: Context, organizationId: string): Promise<Date | null> {
  for (let count = 0; count < BOOKED_IN_ONE_JOB; count++) {
    if (!(await bookNext(ctx, organizationId))) return null;
  }
  return ctx.now();
}
