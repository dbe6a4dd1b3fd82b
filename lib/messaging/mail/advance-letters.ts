import type { NoticeOf } from "@/lib/platform/queue/notices";
import { describeTerms } from "@/lib/pricing/catalog";
import type { Audience } from "./audience";
import type { Letter } from "./letter";

const HEADINGS = {
  yearly: "Your yearly plan renews soon",
  price: "Your next renewal costs more",
  method: "Your next renewal is paid another way",
};

export function renewalAhead(to: Audience, { renewal, cause }: NoticeOf<"renewal_ahead">): Letter {
  const [day, price] = [to.day(renewal.dueAt), to.money(renewal.price)];
  return {
    subject: `${to.name} renews on ${day}: ${price}`,
    heading: HEADINGS[cause],
    paragraphs: [`${describeTerms(renewal)} renews on ${day}, for ${price}.`],
    action: { label: "View billing", url: to.billingUrl },
  };
}
