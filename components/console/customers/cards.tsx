import type { ReactNode } from "react";
import { problemOf } from "@/components/billing/methods/problem";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/figures";
import type { CustomerView } from "@/lib/contract/operator/customers";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { PERIOD_NOUN } from "@/lib/pricing/catalog";
import { inWords } from "../parts/in-words";
import { Contact, planOf } from "./labels";

type Props = { customer: CustomerView };
type NextCharge = NonNullable<SubscriptionView["nextCharge"]>;

const NEEDS_ACTION: Record<NonNullable<NextCharge["needsAction"]>, string> = {
  no_method: "By hand: no saved method",
  mobile_money: "M-Pesa: the payer must act",
  card_expiring: "The card will have expired",
  card_blocked: "By hand: the card is blocked",
  card_disputed: "By hand: the card is disputed",
  transfer: "By transfer: no prompt is sent",
  brought_forward: "By hand: a refund moved it earlier",
};

export function howItIsPaid({ needsAction, amountDue, methodLabel }: NextCharge): string | null {
  if (needsAction) return NEEDS_ACTION[needsAction];
  return amountDue === 0 ? "Nothing to collect" : methodLabel;
}

export function PlanCard({ customer }: Props): ReactNode {
  const { money, date, dateTime } = formatFor(customer.currency);
  const { subscription: own } = customer;
  const { billingCycle, scheduledChange: change, nextCharge } = own;
  return (
    <Card title="Plan">
      <Facts
        rows={[
          ["Plan", planOf(own)],
          ["Price", billingCycle && `${money(own.amount)} a ${PERIOD_NOUN[billingCycle]}`],
          ["Coupon", own.coupon && `${own.coupon.code}: ${own.coupon.description}`],
          ["Access", own.hasAccess ? "Yes" : "No"],
          [
            own.status === "trial" ? "Trial ends" : "Paid through",
            own.paidThrough && dateTime(own.paidThrough),
          ],
          ["Changes to", change && `${planOf(change)}, on ${date(change.effectiveAt)}`],
          ["Renewal", nextCharge && howItIsPaid(nextCharge)],
          ["Last failure", nextCharge?.failureReason],
          ["Next try", own.nextTryAt && dateTime(own.nextTryAt)],
          [own.status === "cancelled" ? "Ended" : "Ends", own.endsAt && dateTime(own.endsAt)],
          ["Test clock", own.testClock && dateTime(own.testClock)],
        ]}
      />
    </Card>
  );
}

export function MethodsCard({ customer: { methods } }: Props): ReactNode {
  return (
    <Card title="Payment methods">
      {methods.length === 0 && <p className="text-sm text-muted">None is saved.</p>}
      <ul className="space-y-3 text-sm empty:hidden">
        {methods.map((method) => (
          <li key={method.id}>
            <p className="flex flex-wrap items-center justify-between gap-2">
              {method.label} {method.isDefault && <Badge tone="info">Default</Badge>}
            </p>
            {method.expYear && (
              <p className="text-muted">
                Expires {method.expMonth}/{method.expYear}
              </p>
            )}
            {method.problem && <p className="text-bad">{problemOf(method)}</p>}
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function DetailsCard({ customer }: Props): ReactNode {
  const { details, contact } = customer;
  return (
    <Card title="Details">
      <Facts
        rows={[
          ["Contact", <Contact key="contact" contact={contact} />],
          ["Copies to", details.copyEmails.join("\n")],
          ["Legal name", details.legalName],
          ["Address", details.address],
          ["Account number", customer.accountNumber],
          ["Tax PIN", details.taxPin],
          ["Customer since", formatFor(customer.currency).date(customer.createdAt)],
          [
            "Id",
            <code key="id" className="text-xs select-all">
              {customer.id}
            </code>,
          ],
        ]}
      />
    </Card>
  );
}

export function TeamCard({ customer: { members } }: Props): ReactNode {
  return (
    <Card title="Team">
      {members.length === 0 && <p className="text-sm text-muted">It has no members.</p>}
      <ul className="space-y-3 text-sm empty:hidden">
        {members.map(({ id, name, email, role }) => (
          <li key={id} className="flex items-start justify-between gap-3">
            <span className="min-w-0">
              {name ?? email}
              {name && <span className="block text-muted">{email}</span>}
            </span>
            <Badge>{inWords(role)}</Badge>
          </li>
        ))}
      </ul>
    </Card>
  );
}
