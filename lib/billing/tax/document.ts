import type { Days, TaxDocument } from "@/lib/gateways/tax-signer";
import { invoiceAt, notesAt, type StoredDocument } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import type { Payment, TaxRecord } from "@/lib/platform/db/generated/client";
import { sha256 } from "@/lib/platform/secrets";
import { addDays, wallClock } from "@/lib/pricing/calendar";

const MARK_LENGTH = 12;
/** A lost invoice may have been issued this long after the one that is booked in its place. */
const LATE_DAYS = 2;

export interface Signing {
  document: StoredDocument;
  record: TaxRecord;
  family: StoredDocument[];
  payment: Payment;
}

const earliest = (...instants: Date[]): Date => new Date(Math.min(...instants.map(Number)));
const dayOf = (instant: Date): string => wallClock(instant, "KES").toISOString().slice(0, 10);

/** A test clock can issue an invoice in the future, which KRA refuses. */
const dateOf = ({ document, record }: Signing): Date =>
  earliest(document.issuedAt, record.requestedAt);

/**
 * The suffix of a document's number at KRA. It comes from the payment, since a restore changes an
 * invoice's id and number. It also keeps the integrator's public page for a sale from being guessed.
 */
function markOf({ document, family }: Signing): string {
  const { id, kind, revision, total, content } = document;
  const alike = notesAt(family, revision).filter((note) => note.total === total);
  const place = alike.findIndex((note) => note.id === id);
  return sha256([content.reference, kind, revision, total, place].join(" ")).slice(0, MARK_LENGTH);
}

function paidBy({ methodLabel, flow }: Payment): TaxDocument["paidBy"] {
  if (flow === "prompt" || methodLabel?.startsWith("M-Pesa")) return "mobile_money";
  return flow === "checkout" || flow === "saved_card" ? "card" : "other";
}

/** KRA takes no negative line, so unused time, coupons and credit are netted into one sum. */
export function taxDocumentOf(signing: Signing): TaxDocument {
  const { document, record, family, payment } = signing;
  const { kind, revision, total, content } = document;
  const mark = markOf(signing);
  const sale = kind === "credit_note" ? invoiceAt(family, revision)?.tax : null;
  const attempt = record.attempt > 1 ? `-${record.attempt}` : "";
  return {
    number: `${formatInvoiceNumber(document)}-${mark}${attempt}`,
    mark,
    day: dayOf(dateOf(signing)),
    description: payment.description,
    total,
    buyer: { name: content.buyer.name, pin: content.buyer.taxPin },
    paidBy: paidBy(payment),
    credits: sale?.remoteId ? { id: sale.remoteId, itemId: sale.itemId } : null,
  };
}

/** The days on which the same document could have been sent under another number. */
export function daysToSearch(signing: Signing, now: Date): Days {
  const date = dateOf(signing);
  return {
    from: dayOf(earliest(signing.payment.openedAt, date)),
    to: dayOf(earliest(addDays(date, LATE_DAYS), now)),
  };
}
