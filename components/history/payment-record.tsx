import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/figures";
import { Notice } from "@/components/ui/notice";
import type { DetailsView } from "@/lib/contract/details";
import type { PaymentDetail } from "@/lib/contract/history";
import type { InvoiceView } from "@/lib/contract/invoices";
import type { PaymentView, RefundView } from "@/lib/contract/payments";
import { formatCount } from "@/lib/pricing/money";
import { InvoiceCard, ReplacedInvoices } from "./invoice-card";
import { PaymentRows } from "./payment-rows";
import { StatusBadge } from "./status-badge";
import { receiptName } from "@/lib/pricing/mpesa";

interface PaymentRecordProps {
  organizationId: string;
  payment: PaymentDetail;
  invoices: InvoiceView[];
  details: DetailsView;
  /** The other tries at the same bill. */
  tries: PaymentView[];
}

export function PaymentRecord(props: PaymentRecordProps): ReactNode {
  const { organizationId, payment, invoices, details, tries } = props;
  return (
    <div className="space-y-4">
      <Outcome {...props} />
      <div className="grid items-start gap-4 md:grid-cols-2">
        <Particulars payment={payment} />
        <div className="min-w-0 space-y-4">
          {invoices.map((invoice, place) => (
            // By place, so that the card and its focus stay when a correction replaces the invoice.
            <InvoiceCard key={place} {...{ organizationId, invoice, details }} />
          ))}
          {payment.replacedInvoices.length > 0 && (
            <ReplacedInvoices
              organizationId={organizationId}
              documents={payment.replacedInvoices}
            />
          )}
          {payment.refunds.length > 0 && <Refunds payment={payment} />}
          {tries.length > 0 && (
            <Card title="Other tries at this bill">
              <PaymentRows payments={tries} organizationId={organizationId} />
            </Card>
          )}
        </div>
      </div>
    </div>
  );
}

/** What the payer should know or do, unless the payment simply went through. */
function Outcome({ organizationId, payment, tries }: PaymentRecordProps): ReactNode {
  const { status, reference, flow, failureReason, appliedTo, purpose } = payment;
  const toBilling = (label: string, query = {}): ReactNode => (
    <ButtonLink href={orgHref("/billing", organizationId, query)} size="small">
      {label}
    </ButtonLink>
  );
  const paidByAnother = tries.some((other) => other.appliedTo === "subscription");
  if (status === "paid" && appliedTo === "credit" && purpose !== "top_up") {
    return (
      <Notice tone="warn" title="This money is now your credit" action={toBilling("Go to billing")}>
        It could not pay for what it was meant for, so your plan stayed as it was. Credit pays
        first, whatever you buy or renew next.
      </Notice>
    );
  }
  if (status === "paid" || status === "refunded") return null;
  if (paidByAnother && (status === "failed" || flow === "checkout")) {
    return (
      <Notice tone="good" title="Another try paid this bill">
        {failureReason}
      </Notice>
    );
  }
  return status === "failed" ? (
    <Notice tone="bad" title="This payment did not go through">
      {failureReason}
    </Notice>
  ) : (
    <Notice
      tone="warn"
      title="We are waiting for this payment"
      action={toBilling("Check it", { reference })}
    >
      {flow === "checkout" && "If you left the payment page without paying, nothing is charged."}
    </Notice>
  );
}

function Particulars({ payment }: { payment: PaymentDetail }): ReactNode {
  const { money, date, dateTime } = formatFor(payment.currency);
  const { plan, seats, pricePerSeat, periodStart, periodEnd, creditApplied, paidAt } = payment;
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
          [receiptName(payment.method), payment.receiptNumber],
          ["From credit", creditApplied > 0 && money(creditApplied)],
          ["Plan", plan && `${payment.planName}, ${payment.billingCycle}`],
          ["Seats", seats && formatCount(seats)],
          ["Price per seat", pricePerSeat !== null && money(pricePerSeat)],
          ["Period", periodStart && periodEnd && `${date(periodStart)} to ${date(periodEnd)}`],
          ["Reference", payment.reference],
        ]}
      />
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
              {[date(createdAt), source === "chargeback" && "Reversed by your bank", reason]
                .filter(Boolean)
                .join(" · ")}
            </p>
          </li>
        ))}
      </ul>
    </Card>
  );
}
