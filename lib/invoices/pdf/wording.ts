import { formatDate, formatMoment } from "@/lib/pricing/calendar";
import { formatMoney, toMinor } from "@/lib/pricing/money";
import type { Printout } from "./printout";

export interface Wording {
  title: string;
  buyer: string;
  method: string;
  /** The sentence above the table. */
  lead: string;
  total: string;
}

/** KRA wants the amounts of a credit note shown as negative. */
export const signed = ({ kind, tax }: Printout, amount: number): number =>
  kind === "credit_note" && tax ? 0 - toMinor(amount) : toMinor(amount);

export const money = (printout: Printout, amount: number): string =>
  formatMoney(signed(printout, amount), printout.currency);

const dayOf = ({ currency }: Printout, instant: string): string =>
  formatDate(new Date(instant), currency);

/** A tax invoice must show the time too. */
export const issueDate = (printout: Printout): string =>
  printout.tax
    ? formatMoment(new Date(printout.issuedAt), printout.currency).replace(/ at (\S+).*/, ", $1")
    : dayOf(printout, printout.issuedAt);

export function wordingOf(printout: Printout): Wording {
  const { kind, cause, tax, payBy } = printout;
  const amount = formatMoney(toMinor(printout.total), printout.currency);
  const day = dayOf(printout, printout.issuedAt);
  const isSigned = tax?.status === "signed";
  const correcting = cause === "correction";
  switch (kind) {
    case "pro_forma":
      return {
        title: "Pro forma invoice",
        buyer: "Billed to",
        method: "Pay with",
        lead: `${amount} to pay${payBy ? ` by ${dayOf(printout, payBy)}` : ""}`,
        total: "Total to pay",
      };
    case "invoice":
      return {
        title: isSigned ? "TAX INVOICE" : "Invoice",
        buyer: "Billed to",
        method: "Paid with",
        lead: correcting ? `${amount}, already paid` : `${amount} paid on ${day}`,
        total: "Total paid",
      };
    case "credit_note":
      return {
        title: isSigned ? "CREDIT NOTE" : "Credit note",
        buyer: "Issued to",
        method: "Method",
        lead: correcting
          ? `${amount} moved to a corrected invoice. No money is refunded.`
          : `${amount} refunded on ${day}`,
        total: correcting ? "Total credited" : "Total refunded",
      };
  }
}
