import { type NoticeOf, PAID_TWICE } from "@/lib/platform/queue/notices";
import { describeTerms } from "@/lib/pricing/catalog";
import { receiptName } from "@/lib/pricing/mpesa";
import { channelOf } from "@/lib/pricing/transfer-labels";
import type { Audience } from "./audience";
import type { Document } from "./document";
import type { Letter, Row } from "./letter";
import { signatureNote } from "./tax-letters";
import { nextRenewal, repeatWarning, seeBilling, seePayment, sentence, totalRow } from "./wording";

function itemised(to: Audience, invoice: Document): Pick<Letter, "rows" | "total"> {
  return {
    rows: invoice.content.lines.map(({ description, amount }): Row => [
      description,
      to.money(amount),
    ]),
    total: totalRow(to, "Total paid", invoice),
  };
}

const SENT_BY = { paybill: "M-Pesa Paybill", bank: "bank transfer", cheque: "cheque" };

function received(to: Audience, { total, issuedAt, content: { methodLabel } }: Document): string {
  const what = `${to.money(total)} for ${to.name} on ${to.day(issuedAt)}`;
  const channel = channelOf(methodLabel);
  if (channel === "withholding") return `We recorded a withholding tax certificate of ${what}.`;
  if (channel) return `We received ${what}, paid by ${SENT_BY[channel]}.`;
  return `We received ${what}${methodLabel ? `, paid with ${methodLabel}` : ""}.`;
}

function references(reference: string, { number, receiptNumber, content }: Document): string {
  const name = receiptName(content.methodLabel);
  const receipt = receiptNumber ? ` ${name} ${receiptNumber}.` : "";
  return `Invoice ${number}.${receipt} Reference ${reference}`;
}

function whatItBought(
  to: Audience,
  { paidThrough }: NoticeOf<"receipt">,
  invoice: Document,
): string[] {
  const { purpose, terms, total } = invoice;
  // Once a later period is paid for, this receipt is not the place to announce the one after.
  const next = !paidThrough || to.next?.dueAt === paidThrough ? nextRenewal(to) : [];
  if (purpose === "top_up") {
    return [
      `We added ${to.money(total)} to your credit, which pays first for your next bill.`,
      ...next,
    ];
  }
  if (!paidThrough) return [];
  const plan = terms ? `You paid for ${describeTerms(terms)}. ` : "";
  return [`${plan}Your subscription is paid until ${to.day(paidThrough)}.`, ...next];
}

function howItWasPaid(
  to: Audience,
  invoice: Document,
): [amount: string, heading: string, opening: string] {
  const { total, creditApplied, terms, issuedAt } = invoice;
  if (total > 0) return [to.money(total), "Thank you for your payment", received(to, invoice)];
  const inFull = `of ${to.name} covered this in full on ${to.day(issuedAt)}. Nothing was charged.`;
  return terms?.discount && creditApplied === 0
    ? ["free with your coupon", "Covered by your coupon", `The coupon ${inFull}`]
    : ["paid from credit", "Paid from your credit", `The credit ${inFull}`];
}

export function receipt(to: Audience, notice: NoticeOf<"receipt">, invoice: Document): Letter {
  const [amount, heading, opening] = howItWasPaid(to, invoice);
  return {
    subject: `Receipt for ${to.name}: ${amount}`,
    heading,
    paragraphs: [
      opening,
      ...repeatWarning(invoice.mayRepeat, "payment"),
      ...whatItBought(to, notice, invoice),
      ...signatureNote(invoice),
    ],
    ...itemised(to, invoice),
    action: seePayment(to, notice.reference),
    note: references(notice.reference, invoice),
  };
}

export function paymentCredited(
  to: Audience,
  notice: NoticeOf<"payment_credited">,
  invoice: Document,
): Letter {
  const { purpose, terms } = invoice;
  const amount = to.money(invoice.total);
  const plan = terms ? describeTerms(terms) : "the plan that you chose";
  const renewal = purpose === "renewal";
  const missed = renewal
    ? "did not pay for a renewal"
    : `did not ${purpose === "change" ? "change your plan to" : "buy"} ${plan}`;
  const twice = notice.reason === PAID_TWICE;
  const isDone = renewal || twice;
  const howToFinish = to.held
    ? ["Please contact us to lift the hold on your organization."]
    : isDone
      ? []
      : [`If you still want ${plan} and do not have it, choose it again on the billing page.`];
  return {
    subject: `${amount} was added to the credit of ${to.name}`,
    heading: isDone ? "Your payment became credit" : "This payment did not change your plan",
    paragraphs: [
      received(to, invoice),
      ...repeatWarning(invoice.mayRepeat, "payment"),
      twice ? `${PAID_TWICE} You have ${plan}.` : `It ${missed}. ${sentence(notice.reason)}`,
      `Nothing is lost: all ${amount} became credit, which pays first for your next bill.`,
      ...howToFinish,
      ...nextRenewal(to),
      ...signatureNote(invoice),
    ],
    action: isDone || to.held ? seeBilling(to) : { label: "Sign in to finish", url: to.billingUrl },
    note: references(notice.reference, invoice),
  };
}
