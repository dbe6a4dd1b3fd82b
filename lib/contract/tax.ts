import { z } from "zod";

export const TAX_STATUSES = ["pending", "signed", "failed"] as const;
export const taxStatus = z.enum(TAX_STATUSES);

const whenSigned = z.string().nullable();

export const taxView = z.object({
  status: taxStatus,
  controlUnitInvoiceNumber: whenSigned.describe("This and the rest are null until it is signed."),
  signature: whenSigned,
  verificationUrl: whenSigned.describe("What the QR code holds."),
  controlUnitId: whenSigned,
  receiptCounter: z.int().nullable(),
  internalData: whenSigned,
  controlUnitTime: whenSigned.describe("When it was signed, as the control unit wrote it."),
  itemCode: whenSigned,
  originalControlUnitInvoiceNumber: whenSigned.describe("On a credit note: its invoice's."),
});
export type TaxView = z.infer<typeof taxView>;
