import type { NoticeOf, UpcomingRenewal } from "@/lib/platform/queue/notices";
import { describeTerms } from "@/lib/pricing/catalog";
import type { Audience } from "./audience";
import type { Letter, Row } from "./letter";
import { sentence } from "./payment-letters";

const renewalRows = (to: Audience, renewal: UpcomingRenewal): Row[] => [
  ["Plan", describeTerms(renewal)],
  ["Due", to.day(renewal.dueAt)],
  [to.hasCredit ? "Price, before your credit" : "Price", to.money(renewal.price)],
];

const waysToPay = ({ currency }: Audience): string =>
  currency === "KES" ? "by card or M-Pesa" : "through Maya";

function whyAct(to: Audience, notice: NoticeOf<"renewal_reminder">): string {
  const { cause, methodLabel, willPrompt } = notice;
  const card = `Your card${methodLabel ? ` (${methodLabel})` : ""}`;
  const payAhead = `Please pay ${waysToPay(to)} by then.`;
  if (to.currency !== "KES") return `It is not charged automatically. ${payAhead}`;
  if (cause === "brought_forward") {
    return `A refund or chargeback moved it to this date, so it is not charged automatically. ${payAhead}`;
  }
  if (cause === "card_disputed") {
    return `${card} has a disputed payment, so it is not charged automatically. ${payAhead}`;
  }
  if (cause === "no_method") return `There is no saved way to pay for it. ${payAhead}`;
  if (cause === "card_expiring") {
    return `${card} will have expired by then. Please pay with another card, or by M-Pesa.`;
  }
  if (cause === "card_blocked") {
    return `${card} was refused by its bank, so we will not try it again. Please pay with another card, or by M-Pesa.`;
  }
  return willPrompt
    ? `When it is due we will send a prompt to ${methodLabel ?? "your M-Pesa number"}, between 08:00 and 18:00. Approve it with your PIN, or pay now and no prompt is sent.`
    : `No M-Pesa prompt will be sent for it. ${payAhead}`;
}

export function renewalReminder(to: Audience, notice: NoticeOf<"renewal_reminder">): Letter {
  const { renewal, cause } = notice;
  const day = to.day(renewal.dueAt);
  const expiring = cause === "card_expiring";
  return {
    subject: expiring
      ? `The card for ${to.name} expires before its renewal on ${day}`
      : `${to.name} renews on ${day}: ${to.money(renewal.price)}`,
    heading: expiring ? "Your card is about to expire" : `Your renewal is due on ${day}`,
    paragraphs: [
      `The subscription of ${to.name} is due for renewal on ${to.moment(renewal.dueAt)}.`,
      whyAct(to, notice),
    ],
    rows: renewalRows(to, renewal),
    action: { label: "Pay the renewal", url: to.renewalUrl },
    note: "Paying early costs you no days: the new period starts when this one ends.",
  };
}

export function renewalUnpaid(to: Audience, notice: NoticeOf<"renewal_unpaid">): Letter {
  const { renewal, reason, nextTryAt, accessUntil } = notice;
  const price = to.money(renewal.price);
  return {
    subject: `The renewal of ${to.name} is unpaid: please pay by ${to.day(accessUntil)}`,
    heading: reason ? "Your renewal payment did not go through" : "Your renewal is due",
    paragraphs: [
      reason
        ? `We could not collect the ${price} renewal of ${to.name}. The reason given: ${sentence(reason)}`
        : `The ${price} renewal of ${to.name} has not been paid yet.`,
      `Everything keeps working until ${to.moment(accessUntil)}. Pay ${waysToPay(to)} before then to avoid a suspension.`,
      ...(nextTryAt
        ? [`If it is still unpaid, we will try again on ${to.moment(nextTryAt)}.`]
        : []),
    ],
    rows: renewalRows(to, renewal),
    action: { label: "Pay the renewal", url: to.renewalUrl },
  };
}

export function cardChallenge(to: Audience, notice: NoticeOf<"card_challenge">): Letter {
  const amount = to.money(notice.amount);
  return {
    subject: `Confirm the ${amount} renewal of ${to.name}`,
    heading: "Your bank asks you to confirm a payment",
    paragraphs: [
      `Your bank wants your approval before it pays ${amount} for the renewal of ${to.name}. Nothing has been charged yet.`,
    ],
    action: { label: "Confirm with your bank", url: notice.url },
    note: `This link works for about an hour. After that, pay at ${to.renewalUrl}`,
  };
}

export function suspended(to: Audience, { renewal, endsAt }: NoticeOf<"suspended">): Letter {
  return {
    subject: `The subscription of ${to.name} is suspended`,
    heading: "Your subscription is suspended",
    paragraphs: [
      `The renewal of ${to.name} is still unpaid, so access has stopped.`,
      `Pay the renewal ${waysToPay(to)} and access returns at once. The new period starts when you pay: the days without access are not billed.`,
      `If it is still unpaid on ${to.day(endsAt)}, the subscription ends.`,
    ],
    rows: renewalRows(to, renewal),
    action: { label: "Pay and restore access", url: to.renewalUrl },
  };
}

export function held(to: Audience): Letter {
  return {
    subject: `${to.name} is on hold`,
    heading: "Your organization is on hold",
    paragraphs: [
      `We have put ${to.name} on hold. Access has stopped, and no renewal is charged while the hold lasts.`,
      "A payment does not lift the hold. Please contact us to resolve it.",
    ],
    action: { label: "View billing", url: to.billingUrl },
  };
}

export function cancellationScheduled(
  to: Audience,
  { accessUntil }: NoticeOf<"cancellation_scheduled">,
): Letter {
  return {
    subject: `The subscription of ${to.name} ends on ${to.day(accessUntil)}`,
    heading: "Your subscription is cancelled",
    paragraphs: [
      `The subscription of ${to.name} runs until ${to.moment(accessUntil)}, and will not be charged again.`,
      "If you change your mind, you can resume it at no cost until then.",
    ],
    action: { label: "Resume or view billing", url: to.billingUrl },
  };
}

const WHY_ENDED = {
  cancelled: "it was cancelled",
  unpaid: "its renewal was not paid",
  refunded: "its payment was refunded",
};

export function ended(to: Audience, { cause }: NoticeOf<"ended">): Letter {
  return {
    subject: `The subscription of ${to.name} has ended`,
    heading: "Your subscription has ended",
    paragraphs: [
      `The subscription of ${to.name} has ended because ${WHY_ENDED[cause]}. Nothing more will be charged.`,
      `Your invoices${to.hasCredit ? " and your credit" : ""} are kept, and you can subscribe again at any time.`,
    ],
    action: { label: "Choose a plan", url: to.billingUrl },
  };
}
