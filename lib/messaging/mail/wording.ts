import type { UpcomingRenewal } from "@/lib/platform/queue/notices";
import { describeTerms } from "@/lib/pricing/catalog";
import { priceLines } from "@/lib/pricing/period";
import type { Audience } from "./audience";
import type { Document } from "./document";
import type { Letter, Row } from "./letter";

export const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);

export const waysToPay = ({ currency }: Audience): string =>
  currency === "KES" ? "by M-Pesa or card" : "through Maya";

/** What leaves nothing to pay on a renewal with nothing due. */
export const coveredBy = ({ discount, creditApplied }: UpcomingRenewal): "coupon" | "credit" =>
  discount && creditApplied === 0 ? "coupon" : "credit";

/** The renewal as a small bill. Its total is what will be taken. */
export function renewalBill(
  to: Audience,
  renewal: UpcomingRenewal,
): Pick<Letter, "rows" | "total"> {
  const { price, creditApplied, amountDue } = renewal;
  const carried = amountDue + creditApplied - price;
  const lines = priceLines(renewal, describeTerms(renewal));
  const rows = lines.map(({ description, amount }): Row => [description, to.money(amount)]);
  if (carried > 0) rows.push(["Left over from earlier", to.money(carried)]);
  if (creditApplied > 0) rows.push(["Paid from your credit", to.money(-creditApplied)]);
  if (carried < 0) rows.push(["Left for the next renewal", to.money(carried)]);
  return { rows, total: [`Due on ${to.day(renewal.dueAt)}`, to.money(amountDue)] };
}

/** What will be taken for a renewal that lies ahead, when and from where. */
export function howItRenews(to: Audience, renewal: UpcomingRenewal): string {
  const { amountDue, creditApplied, collect, dueAt } = renewal;
  const [amount, due] = [to.money(amountDue), to.day(dueAt)];
  if (amountDue === 0)
    return `Your ${coveredBy(renewal)} pays for the renewal on ${due}, so nothing will be charged.`;
  const credit = creditApplied > 0 ? `, after ${to.money(creditApplied)} from your credit` : "";
  if (!collect || collect.expired) {
    const why = collect
      ? `${collect.method} will have expired by then, so please add another way to pay.`
      : "It is not charged automatically.";
    return `The next renewal is ${amount}${credit}, due on ${due}. ${why}`;
  }
  const verb = collect.by === "card" ? "charge" : "send a prompt for";
  return `To renew, we will ${verb} ${amount} to ${collect.method} on ${to.day(collect.at)}${credit}.`;
}

/** A paragraph on the next renewal as it stands when the mail goes, if there is to be one. */
export function nextRenewal(to: Audience): string[] {
  const { next, overdue } = to;
  if (!next) return [];
  if (!overdue) return [howItRenews(to, next)];
  const left =
    next.amountDue > 0
      ? `${to.money(next.amountDue)} is to pay`
      : `your ${coveredBy(next)} covers it`;
  const from =
    next.collect && next.amountDue > 0 ? `, which we will collect from ${next.collect.method}` : "";
  return [`The renewal fell due on ${to.day(next.dueAt)}: ${left}${from}.`];
}

/** Keeps a second mail about the same money from reading as a second charge or refund. */
export function repeatWarning(mayRepeat: boolean, what: "payment" | "refund"): string[] {
  const words = `We have restored our records from a backup. If you already had a mail about this ${what}, this one and its document replace it. It is not a second ${what}.`;
  return mayRepeat ? [words] : [];
}

export const seeBilling = (to: Audience): Letter["action"] => ({
  label: "Sign in to see billing",
  url: to.billingUrl,
});

export const seePayment = (to: Audience, reference: string): Letter["action"] => ({
  label: "Sign in to see this payment",
  url: to.paymentUrl(reference),
});

/** A document's total, with the VAT in it. */
export function totalRow(to: Audience, label: string, { content: { vat }, total }: Document): Row {
  const tax = vat?.amount ? ` (includes ${to.money(vat.amount)} VAT)` : "";
  return [label + tax, to.money(total)];
}
