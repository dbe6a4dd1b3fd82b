import type { InvoiceKind } from "@/lib/platform/db/generated/enums";
import { newId } from "@/lib/platform/ids";
import type { Settings } from "@/lib/platform/settings";
import { type Currency, type Minor, share, sum } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";

const KENYA_VAT_PERCENT = 16;

export interface Party {
  name: string;
  address: string | null;
  email: string | null;
  taxPin: string | null;
}

/** Stored with the invoice and never changed. Later releases must still read it. */
export interface InvoiceContent {
  seller: Party;
  buyer: Party;
  lines: Line[];
  /** The part of the total that is tax. */
  vat: { percent: number; amount: Minor } | null;
  reference: string;
  methodLabel: string | null;
  /** Where to send money, line by line. */
  payTo?: string[];
}

export interface InvoiceDraft {
  id: string;
  kind: InvoiceKind;
  paymentId: string;
  /** On a refund's credit note. One without it cancels an invoice that is corrected. */
  refundId?: string | null;
  revision: number;
  currency: Currency;
  total: Minor;
  content: InvoiceContent;
  /** Whether it goes to the tax authority. */
  toSign: boolean;
}

export interface Buyer extends Pick<Party, "name" | "address" | "taxPin"> {
  currency: Currency;
  legalName: string | null;
  billingEmail: string | null;
  accountNumber?: string | null;
}

export interface InvoiceRequest {
  payment: { id: string; reference: string; methodLabel: string | null };
  lines: Line[];
}

/** The part of a total that is tax. */
export const vatIn = (total: Minor, percent: number): Minor =>
  share(total, percent, 100 + percent, 1);

export const buyerOf = (customer: Buyer): Party => ({
  name: customer.legalName ?? customer.name,
  address: customer.address,
  email: customer.billingEmail,
  taxPin: customer.taxPin,
});

function payToLines(
  transfers: Settings["transfers"],
  { accountNumber }: Buyer,
): string[] | undefined {
  if (!transfers || !accountNumber) return undefined;
  const { shortCode, bankDetails } = transfers;
  return [
    shortCode && `M-Pesa Paybill ${shortCode}, account number ${accountNumber}`,
    bankDetails && `${bankDetails.split("\n").join(", ")}, reference ${accountNumber}`,
  ].filter((line) => line !== null);
}

/**
 * The total is the money that moved, with credit as a line that lowers it. So tax shows once:
 * when credit is bought, and not again when it is spent.
 */
export function draftInvoice(
  { seller, digitax, transfers }: Pick<Settings, "seller" | "digitax" | "transfers">,
  customer: Buyer,
  { payment, lines }: InvoiceRequest,
): InvoiceDraft {
  const total = sum(lines.map(({ amount }) => amount));
  const kenyan = customer.currency === "KES";
  const vatAmount = vatIn(total, KENYA_VAT_PERCENT);
  return {
    id: newId("inv"),
    kind: "invoice",
    paymentId: payment.id,
    revision: 0,
    currency: customer.currency,
    total,
    content: {
      seller,
      buyer: buyerOf(customer),
      lines,
      vat: kenyan && seller.taxPin ? { percent: KENYA_VAT_PERCENT, amount: vatAmount } : null,
      reference: payment.reference,
      methodLabel: payment.methodLabel,
      payTo: payToLines(transfers, customer),
    },
    toSign: kenyan && digitax !== null && total > 0,
  };
}
