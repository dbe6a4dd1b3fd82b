import type { Transaction } from "@/lib/platform/db/client";
import type { Invoice, TaxRecord } from "@/lib/platform/db/generated/client";
import type { InvoiceContent } from "./draft";

// A payment's documents are its invoice, that invoice's credit notes, and for each correction a
// credit note that cancels it and a new invoice of the next revision.

type Member = Pick<Invoice, "kind" | "revision">;

export interface StoredDocument extends Omit<Invoice, "total" | "content"> {
  total: number;
  content: InvoiceContent;
  tax: TaxRecord | null;
  toSign: boolean;
}

export const invoiceAt = <T extends Member>(family: T[], revision: number): T | undefined =>
  family.find((each) => each.kind === "invoice" && each.revision === revision);

export const notesAt = <T extends Member>(family: T[], revision: number): T[] =>
  family.filter((each) => each.kind === "credit_note" && each.revision === revision);

export const latestRevision = (family: Member[]): number =>
  Math.max(0, ...family.map(({ revision }) => revision));

/** Oldest first. */
export async function readFamily(tx: Transaction, paymentId: string): Promise<StoredDocument[]> {
  const rows = await tx.invoice.findMany({
    where: { paymentId },
    include: { tax: true },
    orderBy: [{ revision: "asc" }, { kind: "asc" }, { number: "asc" }],
  });
  return rows.map((row) => ({
    ...row,
    total: Number(row.total),
    content: row.content as unknown as InvoiceContent,
    toSign: row.tax !== null,
  }));
}
