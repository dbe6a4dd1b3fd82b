import type { NoticeOf } from "@/lib/platform/queue/notices";
import type { ReversalFacts, Standing } from "@/lib/platform/queue/reversal-notices";
import { describeTerms } from "@/lib/pricing/catalog";
import { channelOf } from "@/lib/pricing/transfer-labels";
import type { Audience } from "./audience";
import type { Letter, Row } from "./letter";
import type { Document } from "./document";
import { signatureNote } from "./tax-letters";
import { repeatWarning } from "./wording";

const PAYING_ACCOUNT = "the account that paid";

function whatWasTaken(to: Audience, facts: ReversalFacts): string {
  const { undidChange, creditTaken, creditReturned, timeTaken, owed } = facts;
  const parts = [
    ...(creditTaken > 0 ? [`${to.money(creditTaken)} of credit`] : []),
    ...(timeTaken > 0 ? [`${to.money(timeTaken)} of paid time`] : []),
  ];
  const taken =
    parts.length > 0
      ? `In return we took back ${parts.join(" and ")}.`
      : "No credit or paid time was taken back.";
  return [
    undidChange ? "The change that it paid for is undone." : taken,
    ...(creditReturned > 0 ? [`${to.money(creditReturned)} that it spent is credit again.`] : []),
    ...(owed > 0
      ? [`${to.money(owed)} of it was already used. We may contact you about that amount.`]
      : []),
  ].join(" ");
}

function whatComesNext(to: Audience, { subscription, nextCharge }: Standing): string {
  if (!subscription) return `${to.name} has no subscription now, and nothing will be charged.`;
  if (!nextCharge) return "No renewal will be charged.";
  const { amountDue, methodLabel, needsAction } = nextCharge;
  const [amount, day] = [to.money(amountDue), to.day(nextCharge.dueAt)];
  if (amountDue === 0) return `Your credit covers the renewal on ${day}.`;
  if (needsAction === "brought_forward") {
    return `The renewal has moved up: ${amount} is now due on ${to.moment(nextCharge.dueAt)}. We will not charge it automatically. Please pay it, or change your plan before then.`;
  }
  if (needsAction === "card_disputed") {
    return `${amount} is due on ${day}. Your card has a disputed payment, so we will not charge it automatically. Please pay the renewal yourself.`;
  }
  if (subscription.status === "past_due") {
    return `The renewal of ${amount}, due on ${day}, is still unpaid.`;
  }
  return needsAction
    ? `The next renewal is ${amount}, due on ${day}. We will remind you to pay it.`
    : `The next renewal is ${amount}, charged to ${methodLabel ?? "your card"} on ${day}.`;
}

function standingRows(to: Audience, { subscription, credit }: Standing): Row[] {
  const plan: Row[] = subscription
    ? [
        ["Plan", describeTerms(subscription.terms)],
        ["Paid until", to.day(subscription.paidThrough)],
      ]
    : [["Plan", "None"]];
  return [...plan, ["Credit", to.money(credit)]];
}

/** The plan and the next charge, and a way to pay that if the payer now has to. */
function afterwards(
  to: Audience,
  reference: string,
  opening: string[],
  after: Standing,
  action: Letter["action"],
): Omit<Letter, "subject" | "heading"> {
  const cause = after.nextCharge?.needsAction;
  const mustAct = cause === "brought_forward" || cause === "card_disputed";
  return {
    paragraphs: [...opening, whatComesNext(to, after)],
    rows: standingRows(to, after),
    action: mustAct ? { label: "Pay or change plan", url: to.billingUrl } : action,
    note: `As of ${to.moment(after.at)}. Reference: ${reference}`,
  };
}

export function refundStarted(to: Audience, notice: NoticeOf<"refund_started">): Letter {
  const { reference, methodLabel, facts } = notice;
  const amount = to.money(notice.amount);
  const opening = [
    `We are refunding ${amount} to ${methodLabel ?? PAYING_ACCOUNT}, and will write again when it has been sent.`,
    whatWasTaken(to, facts),
  ];
  const action = { label: "View payment", url: to.paymentUrl(reference) };
  return {
    subject: `A refund for ${to.name} is on its way: ${amount}`,
    heading: `${amount} is being refunded`,
    ...afterwards(to, reference, opening, facts.after, action),
  };
}

const NOT_RECEIVED = {
  bank: "A bank transfer",
  cheque: "A cheque",
  withholding: "A withholding tax certificate",
};

/** Names a transfer that staff recorded and then reversed. No money goes to the payer for that. */
function reversedEntry(
  { manual, misdirected }: NoticeOf<"refunded">,
  note: Document,
): string | null {
  const channel = channelOf(note.content.methodLabel);
  return channel && channel !== "paybill" && !manual && !misdirected ? NOT_RECEIVED[channel] : null;
}

function howItWent(to: Audience, notice: NoticeOf<"refunded">, note: Document): string {
  const [day, amount] = [to.day(note.issuedAt), to.money(notice.amount)];
  const { methodLabel } = note.content;
  const method = methodLabel && !channelOf(methodLabel) ? methodLabel : PAYING_ACCOUNT;
  const entry = reversedEntry(notice, note);
  if (entry) {
    return `${entry} of ${amount} was returned or recorded by mistake, and on ${day} we took it off the account of ${to.name}. Please contact us if you did not expect this.`;
  }
  if (notice.misdirected) {
    return `A transfer of ${amount} was booked to ${to.name} by mistake, and on ${day} we took it off your account. No money was sent or charged. If it was yours after all, please tell us.`;
  }
  if (notice.manual) {
    const way = notice.manual.sentBy ? `by ${notice.manual.sentBy}` : "directly";
    return `We sent you ${amount} ${way}, separately from the original payment, and recorded it on ${day}.`;
  }
  return notice.facts?.source === "chargeback"
    ? `A payment was disputed with the bank, and on ${day}, ${amount} was returned to ${method}.`
    : `On ${day}, ${amount} was sent back to ${method}. It can take several working days to show there.`;
}

function headlineOf(
  notice: NoticeOf<"refunded">,
  note: Document,
): [what: string, happened: string] {
  if (notice.misdirected) return ["Correction", "booked to you by mistake"];
  if (reversedEntry(notice, note)) return ["Reversed payment", "taken off your account"];
  if (notice.facts?.source === "chargeback") return ["Chargeback", "returned after a dispute"];
  return ["Refund", "refunded"];
}

export function refunded(to: Audience, notice: NoticeOf<"refunded">, note: Document): Letter {
  const { reference, facts } = notice;
  const amount = to.money(notice.amount);
  const sent = [howItWent(to, notice, note), ...repeatWarning(note.mayRepeat, "refund")];
  const action = { label: "View payment and credit note", url: to.paymentUrl(reference) };
  const lines = note.content.lines.map((line): Row => [line.description, to.money(line.amount)]);
  const body = facts
    ? afterwards(to, reference, [...sent, whatWasTaken(to, facts)], facts.after, action)
    : { paragraphs: sent, action, note: `Reference: ${reference}` };
  const [what, happened] = headlineOf(notice, note);
  return {
    subject: `${what} for ${to.name}: ${amount}`,
    heading: `${amount} was ${happened}`,
    ...body,
    paragraphs: [...body.paragraphs, ...signatureNote(note)],
    rows: [...lines, ...(body.rows ?? [])],
  };
}

export function refundFailed(to: Audience, notice: NoticeOf<"refund_failed">): Letter {
  const { reference, credited, after } = notice;
  const amount = to.money(notice.amount);
  const opening = [
    `The refund of ${amount} could not be paid out, so the money has not reached you.`,
    credited > 0
      ? `What we took back for it is now ${to.money(credited)} of credit, which pays first for your next bill. Contact us if you would rather have the money sent another way.`
      : "Please contact us, so that we can send it another way.",
  ];
  return {
    subject: `The ${amount} refund for ${to.name} did not go through`,
    heading: credited > 0 ? "Your refund failed, and became credit" : "Your refund failed",
    ...afterwards(to, reference, opening, after, { label: "View billing", url: to.billingUrl }),
  };
}
