import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Sum } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { type Billing, useBilling } from "../context";
import { PAY_RENEWAL } from "../task";
import { isChangeable } from "../terms";

type Charge = NonNullable<SubscriptionView["nextCharge"]>;

function howItIsPaid({ subscription, mpesaCap }: Billing, charge: Charge): string {
  const { needsAction, methodLabel, amountDue, creditApplied, coupon } = charge;
  if (amountDue === 0)
    return `Your ${coupon && creditApplied === 0 ? "coupon" : "credit"} covers it.`;
  // The notice at the top of the page says why it is unpaid.
  if (subscription.status === "past_due") return "";
  const byLink = "We will mail you a link to pay it.";
  switch (needsAction) {
    case null:
      return `We will charge ${methodLabel}.`;
    case "no_method":
      return byLink;
    case "transfer":
      return "You pay by transfer, so we send no prompt. Send it by then, and it pays itself.";
    case "card_blocked":
      return `${methodLabel} can no longer be charged. Add another way to pay.`;
    case "card_disputed":
      return `${methodLabel} has a disputed payment, so we will not charge it. ${byLink}`;
    case "brought_forward":
      return "A refund or chargeback moved this renewal earlier, so we will not charge it automatically. Pay it, or change plan.";
    case "card_expiring":
      return `${methodLabel} will have expired by then. Add another way to pay.`;
    case "mobile_money":
      return subscription.promptsEnabled && amountDue <= (mpesaCap ?? 0)
        ? `We will send a prompt to ${methodLabel}. Top up before then, and you need no PIN.`
        : `${byLink} Top up before then, and it pays itself.`;
  }
}

export function NextChargeCard({ charge }: { charge: Charge }): ReactNode {
  const billing = useBilling();
  const { subscription, money, date, open } = billing;
  const { status } = subscription;
  const title =
    status === "trial" ? "First charge" : status === "past_due" ? "Unpaid renewal" : "Next charge";
  const renewEarly = status === "active" && (
    <Button variant="quiet" size="small" className="-mr-3" onClick={() => open(PAY_RENEWAL)}>
      {isChangeable(subscription) ? "Renew early" : "Pay now"}
    </Button>
  );
  return (
    <Card title={title} action={renewEarly}>
      <Sum
        lines={charge.lines.map(({ description, amount }) => [description, money(amount)])}
        total={[`Due ${date(charge.dueAt)}`, money(charge.amountDue)]}
      />
      <p className="mt-3 text-sm text-muted">
        {howItIsPaid(billing, charge)} Prices include any VAT.
      </p>
      <Button
        variant="quiet"
        size="small"
        className="mt-2 -mb-2 -ml-3"
        onClick={() => open({ kind: "share_link" })}
      >
        <Icon name="people" className="size-4" /> Ask someone else to pay
      </Button>
    </Card>
  );
}
