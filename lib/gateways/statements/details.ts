import { textOf } from "./columns";
import type { Line } from "./table";
import type { Cell, StatementPayment } from "./types";

export type Kind = "payment" | "charge" | "reversal" | "own" | "unknown";

const PAYBILL = /pay ?bill|pay utility/i;
const ACCOUNT_MARK = / Acc\.(?!.* Acc\.) ?/i;

/** Safaricom's own words. What follows them is a name and an account, which the payer chooses. */
const headOf = (line: Line): string =>
  textOf(line.details).split(/ (?:from|by|[-–]) | Acc\./i)[0] ?? "";

export function kindOf(line: Line, isPaidIn: boolean): Kind {
  const head = headOf(line);
  const words = `${head} ${textOf(line.reason)}`;
  if (/revers/i.test(words)) {
    const isOfPayment = PAYBILL.test(words) && !/charge/i.test(head);
    return isOfPayment && !isPaidIn ? "reversal" : "unknown";
  }
  if (/account to .*account|settlement/i.test(head)) return "own";
  if (!isPaidIn) return /charge/i.test(head) && PAYBILL.test(head) ? "charge" : "own";
  if (/charge/i.test(head)) return "unknown";
  return PAYBILL.test(words) || ACCOUNT_MARK.test(textOf(line.details)) ? "payment" : "unknown";
}

/** What a spreadsheet makes of an account: an exponent, a fraction, a date or an error. */
const REWRITTEN = /^#|^[\d.,]+e[+-]?\d+$|^(true|false)$|^\d{1,2}[-/:]\w|^[a-z]{3}-\d/i;

/** The column, unless a spreadsheet has rewritten it. Details holds the same, safe inside text. */
function accountOf(column: Cell, inDetails: string | undefined): string {
  const text = textOf(column).replace(/^(\d+|\d{1,3}([,. ]\d{3})+)[.,]00?$/, "$1");
  if (inDetails === undefined) return text;
  const isSameNumber = Number(text.replace(/[, ]/g, "")) === Number(inDetails.replace(/[, ]/g, ""));
  const isSerial = typeof column === "number" && !/^\d{8}$/.test(text);
  return text === "" || isSameNumber || isSerial || REWRITTEN.test(text) ? inDetails : text;
}

export function payerOf(line: Line): Pick<StatementPayment, "account" | "payer"> {
  const [before = "", after] = textOf(line.details)
    .replace(/( Acc\..*?) via \w+ by .*$/i, "$1")
    .split(ACCOUNT_MARK);
  return {
    account: accountOf(line.account, after?.trim()),
    payer: textOf(line.party) || (/ (?:from|by) (.+)/i.exec(before)?.[1] ?? null),
  };
}

/** The receipt of the payment that a reversal or a charge belongs to, if the row names one. */
export function linkedReceipt(line: Line): string | null {
  const linked = textOf(line.linked).toUpperCase();
  if (/^(?=.*[A-Z])[A-Z0-9]{8,12}$/.test(linked)) return linked;
  return (
    /\b(?:of|for) (?:transaction )?((?=[A-Z]*\d)[A-Z][A-Z0-9]{9})\b/.exec(
      textOf(line.details),
    )?.[1] ?? null
  );
}
