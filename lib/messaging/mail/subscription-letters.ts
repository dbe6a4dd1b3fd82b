import type { NoticeOf } from "@/lib/platform/queue/notices";
import type { Audience } from "./audience";
import type { Letter } from "./letter";
import { nextRenewal, renewalBill, seeBilling } from "./wording";

export function held(to: Audience): Letter {
  return {
    subject: `${to.name} is on hold`,
    heading: "Your organization is on hold",
    paragraphs: [
      `We have put ${to.name} on hold. Access has stopped, and no renewal is charged while the hold lasts.`,
      "Paying does not lift the hold. Please contact us to sort it out.",
    ],
    action: seeBilling(to),
  };
}

export function released(to: Audience): Letter {
  return {
    subject: `${to.name} is no longer on hold`,
    heading: "The hold is lifted",
    paragraphs: [`We have lifted the hold on ${to.name}.`, ...nextRenewal(to)],
    action: seeBilling(to),
  };
}

export function cancellationScheduled(
  to: Audience,
  { accessUntil }: NoticeOf<"cancellation_scheduled">,
): Letter {
  return {
    subject: `The subscription for ${to.name} ends on ${to.day(accessUntil)}`,
    heading: "Your subscription is cancelled",
    paragraphs: [
      `The subscription for ${to.name} runs until ${to.moment(accessUntil)}, and will not be charged again.`,
      "If you change your mind, you can resume it at no cost until then.",
    ],
    action: { label: "Sign in to resume", url: to.billingUrl },
  };
}

export function resumed(to: Audience): Letter {
  return {
    subject: `The subscription for ${to.name} will continue`,
    heading: "Your subscription will continue",
    paragraphs: [`The subscription for ${to.name} is no longer cancelled.`, ...nextRenewal(to)],
    ...(to.next && renewalBill(to, to.next)),
    action: seeBilling(to),
  };
}

const WHY_ENDED = {
  cancelled: "it was cancelled",
  unpaid: "its renewal was not paid",
  refunded: "its payment was refunded",
};

export function ended(to: Audience, { cause }: NoticeOf<"ended">): Letter {
  return {
    subject: `The subscription for ${to.name} has ended`,
    heading: "Your subscription has ended",
    paragraphs: [
      `The subscription for ${to.name} has ended because ${WHY_ENDED[cause]}. Nothing more will be charged.`,
      `Your invoices${to.hasCredit ? " and your credit" : ""} are kept, and you can subscribe again at any time.`,
    ],
    action: { label: "Sign in to choose a plan", url: to.billingUrl },
  };
}
