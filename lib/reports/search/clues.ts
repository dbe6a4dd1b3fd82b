import { tidy } from "@/lib/contract/fields";
import { type InvoiceNumber, readInvoiceNumber } from "@/lib/invoices/number";
import { readAccountNumber } from "@/lib/pricing/account-number";

/** Everything that a search could mean. Most are null for any one search. */
export interface Clues {
  text: string;
  /** Of a name. */
  words: string[];
  /** All or part of an address. */
  email: string | null;
  id: string | null;
  /** All of a payment's reference, or its start. */
  reference: string | null;
  invoice: InvoiceNumber | null;
  /** One run of letters and digits, in capitals: a receipt or a tax PIN. */
  code: string | null;
  /** All or part of a number, after its country code or leading zero. */
  phone: string | null;
  last4: string | null;
  accountNumber: string | null;
}

const MOST_WORDS = 8;

// Said with a name, but often not part of it as it is stored.
const FILLER = /^(?:the|and|&|ltd|limited|co|company|inc|corp|plc|llc)[.,]?$/i;

const LABELS =
  /^(?:(?:tel|phone|mobile|m-?pesa|receipt|code|ref|reference|paybill|account|acct?|a\/c|kra|pin|tin|card|visa|master ?card|amex|verve|ending|ends|in|with|last (?:4|four)|number|no)(?![a-z])[\s:.#]*)+/i;

const DIGIT_NAMES = [
  "zero",
  "one",
  "two",
  "three",
  "four",
  "five",
  "six",
  "seven",
  "eight",
  "nine",
];

/** "oh seven double two" gives "0 7 22". */
function fromSpoken(text: string): string {
  const digits = text
    .replace(/[a-z]+/gi, (word) => {
      const digit = DIGIT_NAMES.indexOf(word.toLowerCase().replace(/^oh$/, "zero"));
      return digit < 0 ? word : String(digit);
    })
    .replace(/double (\d)/gi, "$1$1")
    .replace(/triple (\d)/gi, "$1$1$1");
  return /[a-z]/i.test(digits) ? text : digits;
}

function emailIn(text: string): string | null {
  const bare = (/<([^<>]+)>/.exec(text)?.[1] ?? text).toLowerCase().replace(/^mailto:/, "");
  const email = bare
    .replace(/ at /, "@")
    .replace(/ dot /g, ".")
    .replace(/ ?([@.]) ?/g, "$1")
    .replace(/[.,;]$/, "");
  return /^\S{3,}$/.test(email) ? email : null;
}

/** Maya leaves out the prefix, and people leave out the dashes. */
function referenceIn(text: string, code: string): string | null {
  const whole = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i.exec(text)?.[0].replaceAll("-", "");
  const hex = whole ?? /^(?:NI(?=.{6})|(?=.{8}))([\dA-F]{1,32})$/.exec(code)?.[1];
  if (!hex) return null;
  const groups = /^(.{1,8})(.{0,4})(.{0,4})(.{0,4})(.*)$/.exec(hex.toLowerCase()) ?? [];
  return ["NI", ...groups.slice(1).filter(Boolean)].join("-");
}

function invoiceIn(text: string): InvoiceNumber | null {
  const short = text
    .replace(/^invoice\b/i, "INV")
    .replace(/^credit note\b/i, "CN")
    .replace(/ (?:number|no\.?)/i, "")
    .replace(/^INV (?=INV)|^CN (?=CN)/i, "");
  return readInvoiceNumber(short) ?? readInvoiceNumber(`INV${short}`);
}

export function readClues(typed: string): Clues {
  const text = tidy(typed)
    .replace(/[\p{Pd}\u2212]/gu, "-")
    .replace(/\s+/g, " ");
  // A pasted M-Pesa message starts with its receipt.
  const value = /^(\w{10}) confirmed\b/i.exec(text)?.[1] ?? fromSpoken(text.replace(LABELS, ""));
  const code = value.replace(/[ ().+#-]/g, "").toUpperCase();
  const words = text.split(/[ ,]+/).filter(Boolean).slice(0, MOST_WORDS);
  const telling = words.filter((word) => !FILLER.test(word));
  const national = /^(?:(?:00)?254(?=\d{5}))?0?(\d{5,9})$/.exec(code.replaceAll("O", "0"));
  return {
    text,
    words: telling.length > 0 ? telling : words,
    email: emailIn(text),
    id: /\b[a-z]{2,4}_[\da-z]{26}\b/.exec(text.toLowerCase())?.[0] ?? null,
    reference: referenceIn(text, code),
    invoice: invoiceIn(text),
    code: /^(?=.*\d)[\dA-Z]{6,40}$|^[A-Z]{10}$/.test(code) ? code : null,
    accountNumber: readAccountNumber(value),
    phone: national?.[1] ?? null,
    last4: /^(?:(?:\d{6})?[*X•·]+)?(\d{4})$/.exec(code)?.[1] ?? null,
  };
}
