import type { Clue } from "@/lib/contract/operator/transfers";
import { readInvoiceNumber } from "@/lib/invoices/number";
import type { Transfer } from "@/lib/platform/db/generated/client";

/** Something to look for, which would tie a transfer to an organization. */
interface Lead {
  receipt: string;
  /** A payment's `reference` is an `invoice` clue too. */
  clue: Clue | "reference";
  value: string;
}

const DIGITS = [..."0123456789"];
const FILLER = /^(the|and|ltd|limited|company|enterprises?|kenya|bank|paybill|acc|account)$/;

/** Whole numbers in the text, and what one wrong, missing, extra or exchanged digit came from. */
function nearbyAccounts(typed: string): string[] {
  const text = typed.replace(/(?<=\d)o|o(?=\d)/gi, "0");
  const digits = text.replace(/\D/g, "");
  const near = [digits, ...(text.match(/\d+/g) ?? [])];
  for (let at = 0; at <= digits.length && digits.length <= 9; at++) {
    const [before, rest] = [digits.slice(0, at), digits.slice(at)];
    near.push(before + rest.slice(1), before + rest.charAt(1) + rest.charAt(0) + rest.slice(2));
    for (const digit of DIGITS) near.push(before + digit + rest, before + digit + rest.slice(1));
  }
  return near.filter((number) => number.length === 8);
}

/** As a LIKE pattern, since Safaricom hides the middle: 07****022 is 2547%022. */
function phonePattern(text: string): string[] {
  const [, start, end] = /(?:254|\b0)([17]\d*)\*+(\d{3})\b/.exec(text) ?? [];
  if (start) return [`%254${start}%${end}`];
  const whole = /(?:254|\b0)([17]\d{8})\b/.exec(text.replace(/(?<=\d) /g, ""))?.[1];
  return whole ? [`%254${whole}`] : [];
}

const tellingWords = (name: string): string[] =>
  (name.toLowerCase().match(/\p{L}{3,}/gu) ?? []).filter((word) => !FILLER.test(word));

export function leadsOf({ receipt, amount, reversedAmount, ...transfer }: Transfer): Lead[] {
  const [account, payer] = [transfer.account ?? "", transfer.payer ?? ""];
  const invoice = readInvoiceNumber(account);
  const values: Record<Lead["clue"], string[]> = {
    account: nearbyAccounts(account),
    invoice: invoice?.kind === "invoice" ? [String(invoice.number)] : [],
    reference: account ? [account] : [],
    earlier: [account.length > 2 ? account : "", payer].filter(Boolean),
    order: [String(amount - reversedAmount)],
    phone: [account, payer].flatMap(phonePattern),
    name: [account, payer].flatMap(tellingWords),
  };
  return Object.entries(values).flatMap(([clue, found]) =>
    [...new Set(found)].map((value) => ({ receipt, clue: clue as Lead["clue"], value })),
  );
}
