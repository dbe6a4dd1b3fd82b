import type { NoticeOf, UpcomingRenewal } from "@/lib/platform/queue/notices";
import type { Audience } from "./audience";
import type { Letter } from "./letter";
import { coveredBy, howItRenews, renewalBill, seeBilling, sentence, waysToPay } from "./wording";

const NOTHING_DUE = {
  credit: { subject: "paid from credit", button: "Renew from your credit" },
  coupon: { subject: "free with your coupon", button: "Renew with your coupon" },
};

const payButton = (to: Audience, renewal: UpcomingRenewal): Letter["action"] => ({
  label:
    renewal.amountDue > 0
      ? `Pay ${to.money(renewal.amountDue)}`
      : NOTHING_DUE[coveredBy(renewal)].button,
  url: to.payUrl ?? to.renewalUrl,
});

function anyoneCanPay({ payUrl, renewalUrl, currency }: Audience): string {
  if (!payUrl) return "";
  const notSaved = ` A card or number used there is not saved. To save it for later renewals, sign in and pay at ${renewalUrl}`;
  return `You need not sign in, and you can forward this mail to whoever pays.${currency === "KES" ? notSaved : ""}`;
}

function whyAct(
  to: Audience,
  { cause, methodLabel, renewal }: NoticeOf<"renewal_reminder">,
): string {
  const card = methodLabel ?? "Your card";
  const payAhead = `Please pay ${waysToPay(to)} by then.`;
  const payOtherwise = "Please pay by M-Pesa or with another card.";
  if (cause === "brought_forward") {
    return `A refund or chargeback moved it to this earlier date, so it is not charged automatically. Please pay ${waysToPay(to)} by then, or change your plan.`;
  }
  if (to.currency !== "KES") return `It is not charged automatically. ${payAhead}`;
  switch (cause) {
    case "transfer":
      return "You pay by transfer, so we will send no prompt. If the money is on its way, or a standing order will send it, you need do nothing.";
    case "no_method":
      return `You have no saved card or number that we can use. ${payAhead}`;
    case "card_expiring":
      return `${card} will have expired by then. ${payOtherwise}`;
    case "card_blocked":
      return `${card} was refused by its bank, so we will not try it again. ${payOtherwise}`;
    case "card_disputed":
      return `A payment with ${card} was disputed, so we will not charge it automatically. ${payAhead}`;
    case "mobile_money":
      return renewal.collect
        ? `We will send a prompt to ${renewal.collect.method} on ${to.day(renewal.collect.at)}, between 08:00 and 18:00. Approve it with your PIN, or pay now and no prompt is sent.`
        : `No M-Pesa prompt will be sent for it. ${payAhead}`;
  }
}

export function renewalReminder(to: Audience, notice: NoticeOf<"renewal_reminder">): Letter {
  const { renewal, cause } = notice;
  const [day, amount] = [to.day(renewal.dueAt), to.money(renewal.amountDue)];
  return {
    subject:
      cause === "card_expiring"
        ? `The card for ${to.name} expires before ${amount} is due on ${day}`
        : `${to.name} renews on ${day}: ${amount}`,
    heading: `${amount} is due on ${day}`,
    paragraphs: [
      `The plan for ${to.name} renews on ${to.moment(renewal.dueAt)}.`,
      whyAct(to, notice),
    ],
    ...renewalBill(to, renewal),
    action: payButton(to, renewal),
    note: `Paying early costs you no days. ${anyoneCanPay(to)}`,
  };
}

const NEWS = {
  yearly: "Your yearly plan renews soon",
  price: "Your next renewal costs more",
  lower_price: "Your next renewal costs less",
  method: "Your next renewal is paid another way",
  trial: "Your free trial has started",
  dispute_over: "Your card pays your renewals again",
};

export function renewalAhead(to: Audience, { renewal, cause }: NoticeOf<"renewal_ahead">): Letter {
  const day = to.day(renewal.dueAt);
  const amount =
    renewal.amountDue > 0 ? to.money(renewal.amountDue) : NOTHING_DUE[coveredBy(renewal)].subject;
  return {
    subject: to.onTrial
      ? `The free trial of ${to.name} ends on ${day}, and it then renews: ${amount}`
      : `${to.name} renews on ${day}: ${amount}`,
    heading: to.onTrial ? `Your free trial runs until ${day}` : NEWS[cause],
    paragraphs: [
      ...(cause === "method"
        ? [`We can no longer use the card or number that ${to.name} usually pays with.`]
        : []),
      howItRenews(to, renewal),
      `To change the plan for ${to.name}, pay another way or cancel, do so before ${to.moment(renewal.dueAt)}.`,
    ],
    ...renewalBill(to, renewal),
    action: seeBilling(to),
  };
}

function tryAgain(to: Audience, renewal: UpcomingRenewal, at: string): string {
  const { collect, amountDue } = renewal;
  const what =
    collect && amountDue > 0
      ? `${collect.by === "card" ? "try" : "send a prompt to"} ${collect.method}`
      : `pay it from your ${coveredBy(renewal)}`;
  return `If it is still unpaid on ${to.moment(at)}, we will ${what}.`;
}

export function renewalUnpaid(to: Audience, notice: NoticeOf<"renewal_unpaid">): Letter {
  const { renewal, reason, nextTryAt, accessUntil } = notice;
  const amount = to.money(renewal.amountDue);
  const untried = nextTryAt ? "" : " It is not charged automatically.";
  return {
    subject: `${amount} is unpaid for ${to.name}: please pay by ${to.day(accessUntil)}`,
    heading: `Please pay ${amount} by ${to.day(accessUntil)}`,
    paragraphs: [
      reason
        ? `The renewal for ${to.name} did not go through. ${sentence(reason)}`
        : `The renewal for ${to.name} has not been paid.${untried}`,
      `Everything keeps working until ${to.moment(accessUntil)}. Pay ${waysToPay(to)} before then to keep it that way.`,
      ...(nextTryAt ? [tryAgain(to, renewal, nextTryAt)] : []),
    ],
    ...renewalBill(to, renewal),
    action: payButton(to, renewal),
    note: anyoneCanPay(to),
  };
}

export function cardChallenge(to: Audience, notice: NoticeOf<"card_challenge">): Letter {
  const amount = to.money(notice.amount);
  return {
    subject: `Confirm the ${amount} renewal for ${to.name}`,
    heading: `Your bank asks you to confirm ${amount}`,
    paragraphs: [
      `Your bank wants your approval before it pays the renewal for ${to.name}. Nothing has been charged yet.`,
    ],
    action: { label: "Confirm with your bank", url: notice.url },
    note: `This button works for about an hour. After that, pay at ${to.payUrl ?? to.renewalUrl}`,
  };
}

export function suspended(to: Audience, { renewal, endsAt }: NoticeOf<"suspended">): Letter {
  const amount = to.money(renewal.amountDue);
  return {
    subject: `${to.name} is suspended: pay ${amount} to get back in`,
    heading: "Your subscription is suspended",
    paragraphs: [
      `The renewal for ${to.name} is still unpaid, so access has stopped.`,
      `Pay ${amount} ${waysToPay(to)} and it returns at once. You do not pay for the days without access.`,
      `We will not try to charge you again. If it is still unpaid on ${to.day(endsAt)}, the subscription ends.`,
    ],
    ...renewalBill(to, renewal),
    action: payButton(to, renewal),
    note: anyoneCanPay(to),
  };
}
