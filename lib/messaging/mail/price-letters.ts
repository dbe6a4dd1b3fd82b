import type { NoticeOf } from "@/lib/platform/queue/notices";
import { describeTerms, PERIOD_NOUN } from "@/lib/pricing/catalog";
import type { Audience } from "./audience";
import type { Letter } from "./letter";
import { nextRenewal, seeBilling } from "./wording";

export function priceMoved(
  to: Audience,
  { terms, newPrice, firstAt }: NoticeOf<"price_moved">,
): Letter {
  const per = `a ${PERIOD_NOUN[terms.cycle]}`;
  const [before, after, day] = [to.money(terms.price), to.money(newPrice), to.day(firstAt)];
  const action = seeBilling(to);
  if (newPrice === terms.price) {
    return {
      subject: `The price for ${to.name} stays at ${before} ${per}`,
      heading: "Your price is not changing",
      paragraphs: [
        `We wrote about a new price for ${to.name}. It will not apply, and you need do nothing.`,
        ...nextRenewal(to),
      ],
      action,
    };
  }
  return {
    subject: `From ${day}, the plan of ${to.name} costs ${after} ${per}`,
    heading: `Your price is going ${newPrice > terms.price ? "up" : "down"}`,
    paragraphs: [
      `From ${day}, ${to.name} pays ${after} ${per} for its plan, less any coupon or credit.`,
      "Until then your price stays the same. You can change your plan or cancel it at any time.",
      ...nextRenewal(to),
    ],
    rows: [
      ["Plan", describeTerms(terms)],
      [`Until ${day}`, before],
    ],
    total: [`From ${day}`, after],
    action,
  };
}
