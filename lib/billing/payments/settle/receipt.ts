import type { Books } from "@/lib/billing/books/books";
import { iso } from "@/lib/contract/format";
import type { Payment } from "@/lib/platform/db/generated/client";
import { AFTER_RENEWALS } from "@/lib/platform/queue/jobs";
import type { Line } from "@/lib/pricing/period";
import { paidThrough } from "@/lib/pricing/subscription";
import { isAutomatic } from "../record/order";
import { paymentView } from "../view";

/** The invoice, the event and the mail of a payment that has just been paid. */
export function issueReceipt(
  books: Books,
  payment: Payment,
  lines: Line[],
  divertedBecause?: string,
): void {
  const { subscription } = books.customer;
  const mail = { reference: payment.reference, invoiceId: books.issue({ payment, lines }).id };
  books.emit("payment.succeeded", paymentView(payment));
  if (divertedBecause) {
    books.notify({ ...mail, kind: "payment_credited", reason: divertedBecause });
    return;
  }
  const until = payment.periodEnd && subscription && paidThrough(subscription);
  const unattended = isAutomatic(payment) && payment.flow === "saved_card";
  const priority = unattended ? AFTER_RENEWALS : undefined;
  const partPayment = (payment.flow === "transfer" && payment.purpose === "top_up") || undefined;
  books.notify({ ...mail, kind: "receipt", paidThrough: iso(until), partPayment }, priority);
}
