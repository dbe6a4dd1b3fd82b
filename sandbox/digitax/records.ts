export interface TaxItem {
  id: string;
  code: string;
  /** The fields that it was created with. */
  given: Record<string, unknown>;
}

export interface SoldLine {
  itemId: string;
  quantity: number;
  unitPriceCents: number;
  totalCents: number;
}

export const saleStatuses = ["PENDING", "COMPLETED", "FAILED", "SUBMITTED"] as const;

/** A sale, or with `originalId` a credit note. */
export interface TaxSale {
  id: string;
  number: string;
  /** DigiTax's own count. KRA's, the receipt number, comes with the signature. */
  invoiceNumber: number;
  day: string;
  paymentType?: string;
  originalId?: string;
  customerPin?: string;
  customerName?: string;
  lines: SoldLine[];
  createdAt: number;
  status: (typeof saleStatuses)[number];
  refusal?: string;
  signed?: { at: number; receiptNumber: number; signature: string; internalData: string };
}
