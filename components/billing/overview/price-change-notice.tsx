import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { PERIOD_NOUN } from "@/lib/pricing/catalog";
import { useBilling } from "../context";

export function PriceChangeNotice(): ReactNode {
  const { subscription, date, money } = useBilling();
  const { priceChange, cancelAtPeriodEnd } = subscription;
  if (!priceChange || cancelAtPeriodEnd) return null;
  const { oldAmount, newAmount, billingCycle, effectiveAt } = priceChange;
  const way = newAmount > oldAmount ? "up" : "down";
  return (
    <Notice title={`Your price goes ${way} on ${date(effectiveAt)}`}>
      From {money(oldAmount)} to {money(newAmount)} a {PERIOD_NOUN[billingCycle]}, less any coupon
      or credit.
    </Notice>
  );
}
