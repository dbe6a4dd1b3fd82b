import type { NoticeOf } from "@/lib/platform/queue/notices";
import type { Audience } from "./audience";
import type { Letter } from "./letter";
import { renewalUnpaid } from "./renewal-letters";
import { nextRenewal, seeBilling, sentence } from "./wording";

// Mail that follows from something that staff did for a customer.

export function creditGranted(to: Audience, notice: NoticeOf<"credit_granted">): Letter {
  const amount = to.money(Math.abs(notice.amount));
  const given = notice.amount > 0;
  return {
    subject: `${amount} was ${given ? "added to" : "taken off"} the credit of ${to.name}`,
    heading: given ? `You have been given ${amount} of credit` : "We have corrected your credit",
    paragraphs: [
      given
        ? `We have added ${amount} to the credit of ${to.name}. Credit pays first for your next bill.`
        : `We have taken back ${amount} of the credit that we gave ${to.name}.`,
      ...(notice.note ? [sentence(notice.note)] : []),
      ...(notice.paidBill
        ? ["It paid the bill that was due. The receipt is in another mail."]
        : []),
      ...nextRenewal(to),
    ],
    action: seeBilling(to),
  };
}

/** The demand for an unpaid renewal, with its new date. */
export function graceExtended(to: Audience, notice: NoticeOf<"renewal_unpaid">): Letter {
  const { renewal, accessUntil } = notice;
  const demand = renewalUnpaid(to, notice);
  return {
    ...demand,
    subject: `More time for ${to.name}: please pay ${to.money(renewal.amountDue)} by ${to.day(accessUntil)}`,
    paragraphs: [
      `We have given ${to.name} more time to pay for the period that began on ${to.day(renewal.dueAt)}.`,
      ...demand.paragraphs.slice(1),
    ],
  };
}

export const asCopy = (receipt: Letter): Letter => ({
  ...receipt,
  subject: `Copy: ${receipt.subject}`,
  paragraphs: [
    "This is a copy of an earlier receipt. Nothing new was charged.",
    ...receipt.paragraphs,
  ],
});
