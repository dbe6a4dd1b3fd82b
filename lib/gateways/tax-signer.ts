import type { Minor } from "@/lib/pricing/money";

/** A sale or a credit note, netted to one sum that includes VAT at the standard rate. */
export interface TaxDocument {
  /** Never used for anything else. It has `mark` in it. */
  number: string;
  /** Stays the same when the document is sent again, or issued again after a restore. */
  mark: string;
  /** In Nairobi, as YYYY-MM-DD, and never in the future. */
  day: string;
  description: string;
  total: Minor;
  buyer: { name: string; pin: string | null };
  paidBy: "card" | "mobile_money" | "other";
  /** On a credit note: its signed sale. */
  credits: Pick<Filed, "id" | "itemId"> | null;
}

/** Stored beside the invoice and never changed. Later releases must still read it. */
export type Signature = {
  controlUnitId: string;
  receiptNumber: number;
  signature: string;
  internalData: string | null;
  /** The control unit's own date and time, as it wrote them. */
  time: string | null;
  verificationUrl: string | null;
  itemCode: string | null;
  /** The number that it was sent under. */
  number: string;
  /** As the tax authority has them. */
  total: Minor;
  vat: Minor;
};

/** The integrator has the document. Without a signature, ask again later. */
export interface Filed {
  outcome: "filed";
  id: string;
  itemId: string | null;
  signature: Signature | null;
  remark: string | null;
}

/** It was not signed and never will be, under this number. */
export interface Refused {
  outcome: "refused";
  reason: string;
}

/** No answer. The document may or may not have arrived. */
export interface NoAnswer {
  outcome: "no_answer";
  reason: string;
  retryAfterMs?: number;
}

export type TaxAnswer = Filed | Refused | NoAnswer;

/** Both are included. */
export interface Days {
  from: string;
  to: string;
}

/** An integrator that has documents signed by KRA's eTIMS. No method throws over a failed call. */
export interface TaxSigner {
  /** Never makes a second sale under one number. `again` says that this one may have been sent. */
  submit(document: TaxDocument, again: boolean): Promise<TaxAnswer>;
  read(id: string): Promise<TaxAnswer>;
  /** A document with the same mark that was not refused, under whatever number. */
  find(document: TaxDocument, days: Days): Promise<TaxAnswer | null>;
}
