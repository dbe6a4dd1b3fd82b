import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { describeTerms } from "@/lib/pricing/catalog";
import { type Command, useBilling, useCommand } from "../context";
import { PAY_RENEWAL } from "../task";
import { termsIn } from "../terms";

const UNPAID_BECAUSE = {
  no_method: "We have no saved way to charge you.",
  mobile_money: "M-Pesa needs your PIN for each payment.",
  transfer: "Your transfer has not come yet.",
  card_expiring: "Your card has expired.",
  card_blocked: "Your card can no longer be charged.",
  card_disputed: "Your card has a disputed payment, so we did not charge it.",
  brought_forward: "A refund or chargeback moved this renewal earlier, so we did not charge it.",
};

/** The state that needs attention, if any: its date, and the one action that resolves it. */
export function StateNotice({ payingBill }: { payingBill: boolean }): ReactNode {
  const { subscription, seller, date } = useBilling();
  const { status, onHold, endsAt, trialEnd, cancelAtPeriodEnd } = subscription;
  if (onHold) {
    const reach = [seller.phone?.replaceAll(" ", "\u00a0"), seller.email]
      .filter(Boolean)
      .join(" or ");
    return (
      <Notice tone="bad" title="This organization is on hold">
        It has no access, nothing is charged, and the plan cannot be changed. Ask {seller.name} to
        lift the hold{reach && `: ${reach}`}.
      </Notice>
    );
  }
  if (payingBill && !cancelAtPeriodEnd) return null;
  if (status === "past_due") return <PastDueNotice />;
  if (status === "suspended" && endsAt) {
    return (
      <Notice
        tone="bad"
        title="Access is suspended"
        action={<Pay label="Pay and restore access" />}
      >
        The renewal was not paid. Pay by {date(endsAt)}, or your plan ends.
      </Notice>
    );
  }
  if (cancelAtPeriodEnd && endsAt) {
    const resume = { path: "/v1/billing/resume", done: "Your plan will renew as before." };
    return (
      <CommandNotice
        title={`Your plan ends on ${date(endsAt)}`}
        label="Resume plan"
        command={resume}
      >
        You keep access until then, and nothing more is charged.
      </CommandNotice>
    );
  }
  if (status === "trial" && trialEnd && trialEnd === subscription.paidThrough) {
    return (
      <Notice title={`Your trial ends on ${date(trialEnd)}`} action={<Pay label="Pay now" />}>
        Pay now or then. You keep every free day either way.
      </Notice>
    );
  }
  return null;
}

function PastDueNotice(): ReactNode {
  const { subscription, date, money } = useBilling();
  const { nextCharge, graceEndsAt, nextTryAt } = subscription;
  if (!nextCharge) return null;
  const { amountDue, dueAt, methodLabel, failureReason, needsAction } = nextCharge;
  const sentences = [
    failureReason ?? (needsAction && UNPAID_BECAUSE[needsAction]),
    nextTryAt && `We will try ${methodLabel} on ${date(nextTryAt)}.`,
    graceEndsAt && `Pay by ${date(graceEndsAt)} to keep access.`,
  ];
  return (
    <Notice
      tone="warn"
      title={`${money(amountDue)} was due on ${date(dueAt)}`}
      action={<Pay label="Pay now" />}
    >
      {sentences.filter(Boolean).join(" ")}
    </Notice>
  );
}

function Pay({ label }: { label: string }): ReactNode {
  const { open } = useBilling();
  return (
    <Button variant="primary" size="small" onClick={() => open(PAY_RENEWAL)}>
      {label}
    </Button>
  );
}

export function ScheduledChangeNotice(): ReactNode {
  const { subscription, date, money } = useBilling();
  const { scheduledChange: change, onHold } = subscription;
  const terms = termsIn(change);
  if (!change || !terms || onHold) return null;
  const withdraw: Command = {
    method: "DELETE",
    path: "/v1/billing/scheduled-change",
    done: "Your plan stays as it is.",
  };
  return (
    <CommandNotice
      title={`Your plan changes on ${date(change.effectiveAt)}`}
      label="Keep my current plan"
      command={withdraw}
    >
      To {describeTerms(terms)}, at {money(change.amount)}.
      {change.paid && " You have paid for it. If you keep your current plan, that becomes credit."}
    </CommandNotice>
  );
}

interface CommandNoticeProps {
  title: string;
  label: string;
  command: Command;
  children: ReactNode;
}

function CommandNotice({ title, label, command, children }: CommandNoticeProps): ReactNode {
  const { mutate, isPending, error } = useCommand();
  const action = (
    <Button size="small" busy={isPending} onClick={() => mutate(command)}>
      {label}
    </Button>
  );
  return (
    <Notice title={title} action={action}>
      {children}
      {error && <p className="mt-1 font-medium text-bad">{error.message}</p>}
    </Notice>
  );
}
