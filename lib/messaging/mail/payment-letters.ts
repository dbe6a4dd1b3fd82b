import type { InvoiceContent } from "@/lib/invoices/draft";
import type { NoticeOf } from "@/lib/platform/queue/notices";
import type { Minor } from "@/lib/pricing/money";
import type { Audience } from "./audience";
import type { Letter, Row } from "./letter";

/** The invoice or credit note that a mail is about. */
export interface Document {
  total: Minor;
  issuedAt: Date;
  content: Pick<InvoiceContent, "lines" | "vat" | "methodLabel">;
}

export const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);

function itemised(to: Audience, { content, total }: Document): Pick<Letter, "rows" | "total"> {
  const { lines, vat } = content;
  const tax = vat?.amount ? ` (includes ${to.money(vat.amount)} VAT)` : "";
  return {
    rows: lines.map(({ description, amount }): Row => [description, to.money(amount)]),
    total: [`Total paid${tax}`, to.money(total)],
  };
}

function received(to: Audience, { total, issuedAt, content }: Document): string {
  const from = content.methodLabel ? `, paid with ${content.methodLabel}` : "";
  return `We received ${to.money(total)} for ${to.name} on ${to.day(issuedAt)}${from}.`;
}

export function receipt(to: Audience, notice: NoticeOf<"receipt">, invoice: Document): Letter {
  const fromCredit = invoice.total === 0;
  return {
    subject: `Receipt for ${to.name}: ${fromCredit ? "paid from credit" : to.money(invoice.total)}`,
    heading: fromCredit ? "Paid from your credit" : "Thank you for your payment",
    paragraphs: [
      fromCredit
        ? `The credit of ${to.name} covered this in full on ${to.day(invoice.issuedAt)}. Nothing was charged.`
        : received(to, invoice),
      ...(notice.paidThrough
        ? [`Your subscription is paid until ${to.day(notice.paidThrough)}.`]
        : []),
    ],
    ...itemised(to, invoice),
    action: { label: "View receipt and invoice", url: to.paymentUrl(notice.reference) },
    note: `Reference: ${notice.reference}`,
  };
}

export function paymentCredited(
  to: Audience,
  notice: NoticeOf<"payment_credited">,
  invoice: Document,
): Letter {
  const amount = to.money(invoice.total);
  return {
    subject: `${amount} was added to the credit of ${to.name}`,
    heading: "Your payment went to your credit",
    paragraphs: [
      received(to, invoice),
      `We could not use it for what it was meant for. ${sentence(notice.reason)}`,
      `Nothing is lost: all ${amount} is now credit, which is used first the next time a renewal or a change is due.`,
    ],
    action: { label: "View receipt and invoice", url: to.paymentUrl(notice.reference) },
    note: `Reference: ${notice.reference}`,
  };
}
