import type { StoredDocument } from "@/lib/invoices/family";
import type { Transaction } from "@/lib/platform/db/client";
import { enqueue, signingJob } from "@/lib/platform/queue/jobs";

// A refund reads its invoice's tax record under the organization's lock, so change records only under it.

/** Runs at once the jobs that may have been waiting for another document of their payment. */
export async function wakeFamily(tx: Transaction, paymentId: string): Promise<void> {
  const waiting = await tx.taxRecord.findMany({
    where: { status: "pending", invoice: { paymentId } },
  });
  await enqueue(
    tx,
    waiting.map(({ invoiceId }) => signingJob(invoiceId)),
  );
}

/** Deleted and not resolved, so that another refusal raises it again. */
export async function dropRefusalFlag(tx: Transaction, invoiceId: string): Promise<void> {
  await tx.flag.deleteMany({ where: { key: `tax_refused:${invoiceId}` } });
}

/** Gives up on a refused document. An invoice takes its credit notes with it, none of which was sent. */
export async function withdraw(tx: Transaction, refused: StoredDocument): Promise<void> {
  const { id, kind, paymentId, revision } = refused;
  await tx.taxRecord.deleteMany({
    where: { invoice: kind === "invoice" ? { paymentId, revision } : { id } },
  });
  await dropRefusalFlag(tx, id);
  await wakeFamily(tx, paymentId);
}
