import type { InvoiceView } from "@/lib/contract/invoices";

type Always =
  "reference" | "currency" | "issuedAt" | "seller" | "buyer" | "lines" | "total" | "vat";
type WhenIssued =
  "cause" | "method" | "receiptNumber" | "corrects" | "replaces" | "replacedBy" | "tax" | "payTo";

/** All that a PDF is drawn from. It is plain data, so it can be handed to another thread. */
export interface Printout
  extends Pick<InvoiceView, Always | "notice">, Partial<Pick<InvoiceView, WhenIssued>> {
  kind: InvoiceView["kind"] | "pro_forma";
  number: string | null;
  /** Until when a pro forma's price holds. */
  payBy?: string;
  /** A PNG or a JPEG. */
  logo?: Uint8Array | null;
}
