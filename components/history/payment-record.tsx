import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { buttonClass, ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Facts, Sum } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import { Notice } from "@/components/ui/notice";
import type { InvoiceView, PaymentDetail } from "@/lib/contract/history";
import type { RefundView } from "@/lib/contract/payments";
import { planName } from "@/lib/pricing/catalog";
import { formatCount } from "@/lib/pricing/money";
import { StatusBadge } from "./status-badge";

interface PaymentRecordProps {
  organizationId: string;
  payment: PaymentDetail;
  invoices: InvoiceView[];
}

export function PaymentRecord({
  organizationId,
  payment,
  invoices,
}: PaymentRecordProps): ReactNode {
  const { status, reference, failureReason } = payment;
  const href = orgHref("/billing", organizationId, { reference });
  const follow = (label: string): ReactNode => (
    <ButtonLink href={href} size="small">
      {label}
    </ButtonLink>
  );
  return (
    <div className="space-y-4">
      {status === "pending" && (
        <Notice tone="warn" title="This payment has no outcome yet" action={follow("Follow it")}>
          {payment.flow === "checkout" &&
            "If you left the checkout without paying, nothing is charged."}
        </Notice>
      )}
      {status === "failed" && (
        <Notice tone="bad" title="This payment did not go through">
          {failureReason}
        </Notice>
      )}
      <div className="grid items-start gap-4 md:grid-cols-2">
        <Particulars payment={payment} />
        <div className="min-w-0 space-y-4">
          {invoices.map((invoice) => (
            <Invoice key={invoice.id} invoice={invoice} organizationId={organizationId} />
          ))}
          {payment.refunds.length > 0 && <Refunds payment={payment} />}
        </div>
      </div>
    </div>
  );
}

function Particulars({ payment }: { payment: PaymentDetail }): ReactNode {
  const { money, date, dateTime } = formatFor(payment.currency);
  const { plan, seats, pricePerSeat, periodStart, periodEnd, creditApplied, paidAt } = payment;
  const divertedToCredit = payment.appliedTo === "credit" && payment.purpose !== "top_up";
  return (
    <Card>
      <div className="flex flex-wrap items-center justify-between gap-x-3">
        <h2 className="text-3xl font-semibold tracking-tight">{money(payment.amount)}</h2>
        <StatusBadge payment={payment} />
      </div>
      <p className="mt-1 text-muted">{payment.description}</p>
      <Facts
        className="mt-4 border-t border-line pt-4"
        rows={[
          [paidAt ? "Paid" : "Started", dateTime(paidAt ?? payment.createdAt)],
          ["Method", payment.method],
          ["From credit", creditApplied > 0 && money(creditApplied)],
          ["Went to", divertedToCredit && "Credit, as the plan had changed"],
          ["Plan", plan && `${planName(plan)}, ${payment.billingCycle}`],
          ["Seats", seats && formatCount(seats)],
          ["Price per seat", pricePerSeat !== null && money(pricePerSeat)],
          ["Period", periodStart && periodEnd && `${date(periodStart)} to ${date(periodEnd)}`],
          ["Reference", payment.reference],
        ]}
      />
    </Card>
  );
}

function Invoice(props: { invoice: InvoiceView; organizationId: string }): ReactNode {
  const { id, kind, number, lines, total, vat, notice, currency } = props.invoice;
  const { money } = formatFor(currency);
  const download = (
    <a
      href={orgHref(`/v1/billing/invoices/${id}/pdf`, props.organizationId)}
      download
      className={buttonClass({ variant: "quiet", size: "small", className: "-mr-3" })}
    >
      <Icon name="download" /> PDF<span className="sr-only"> of {number}</span>
    </a>
  );
  const remarks = [vat && `Includes ${money(vat.amount)} of VAT at ${vat.percent}%.`, notice];
  return (
    <Card title={`${kind === "invoice" ? "Invoice" : "Credit note"} ${number}`} action={download}>
      <Sum
        lines={lines.map(({ description, amount }) => [description, money(amount)])}
        total={["Total", money(total)]}
      />
      <p className="mt-3 text-xs text-muted empty:hidden">{remarks.filter(Boolean).join(" ")}</p>
    </Card>
  );
}

const REFUND_STATES: Record<RefundView["status"], string> = {
  pending: "on its way",
  processed: "paid back",
  failed: "failed",
};

function Refunds({ payment }: { payment: PaymentDetail }): ReactNode {
  const { money, date } = formatFor(payment.currency);
  return (
    <Card title="Refunds">
      <ul className="space-y-3 text-sm">
        {payment.refunds.map(({ id, amount, status, source, reason, createdAt }) => (
          <li key={id}>
            <strong className="font-semibold">{money(amount)}</strong> {REFUND_STATES[status]}
            <p className="text-muted">
              {[date(createdAt), source === "chargeback" && "Chargeback", reason]
                .filter(Boolean)
                .join(" · ")}
            </p>
          </li>
        ))}
      </ul>
    </Card>
  );
}
