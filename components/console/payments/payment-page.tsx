"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { StatusBadge } from "@/components/history/status-badge";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/figures";
import { Loaded } from "@/components/ui/loaded";
import type { SellerPaymentDetail } from "@/lib/contract/operator/payments";
import { inWords } from "../parts/in-words";
import { CustomerLink, InvoiceLink } from "../parts/links";
import { ConsolePage } from "../parts/page";
import { Table } from "../parts/table";
import { useOperator } from "../parts/use-operator";
import { CorrectInvoice } from "../tax/correct-invoice";
import { PaymentActions } from "./actions";

function Payment({ payment }: { payment: SellerPaymentDetail }): ReactNode {
  const { money, date, dateTime } = formatFor(payment.currency);
  const { received, periodStart, periodEnd } = payment;
  const [current] = payment.invoices;
  const differs =
    received && (received.amount !== payment.amount || received.currency !== payment.currency);
  return (
    <div className="grid items-start gap-4 sm:gap-6 xl:grid-cols-2">
      <Card title={payment.description} action={<StatusBadge payment={payment} />}>
        <Facts
          rows={[
            [
              "Customer",
              <CustomerLink
                key="customer"
                id={payment.organizationId}
                name={payment.organizationName}
              />,
            ],
            ["Amount", money(payment.amount)],
            ["Arrived instead", differs && `${received.currency} ${received.amount}`],
            ["From credit", payment.creditApplied > 0 && money(payment.creditApplied)],
            ["Became", payment.appliedTo === "credit" && "Credit"],
            ["Period", periodStart && periodEnd && `${date(periodStart)} to ${date(periodEnd)}`],
            ["Method", payment.method],
            ["Receipt", payment.receiptNumber],
            ["Started", dateTime(payment.createdAt)],
            ["Paid", payment.paidAt && dateTime(payment.paidAt)],
            ["Failure", payment.failureReason],
            ["The gateway said", payment.gatewaySaid],
            ["Reference", payment.reference],
            [`Id at ${inWords(payment.gateway ?? "the gateway")}`, payment.gatewayId],
          ]}
        />
      </Card>
      <div className="min-w-0 space-y-4 sm:space-y-6">
        <Card
          title="Documents"
          action={current && current.total > 0 && <CorrectInvoice invoice={current} />}
        >
          <Table
            label="Invoices and credit notes"
            rows={[...payment.replacedInvoices, ...payment.invoices]}
            rowKey={({ id }) => id}
            empty="It has no invoice."
            columns={[
              { header: "Number", cell: (invoice) => <InvoiceLink invoice={invoice} /> },
              {
                header: "For",
                cell: ({ cause, revision }) =>
                  `${inWords(cause)}${revision === current?.revision ? "" : " (replaced)"}`,
              },
              { header: "Date", cell: ({ issuedAt }) => date(issuedAt) },
              { header: "Total", numeric: true, cell: ({ total }) => money(total) },
            ]}
          />
        </Card>
        {payment.refunds.length > 0 && (
          <Card title="Refunds">
            <Table
              label="Refunds and chargebacks"
              rows={payment.refunds}
              rowKey={({ id }) => id}
              columns={[
                { header: "Date", cell: ({ createdAt }) => date(createdAt) },
                { header: "Status", cell: ({ status }) => inWords(status) },
                { header: "Why", cell: ({ reason, source }) => reason ?? inWords(source) },
                { header: "Amount", numeric: true, cell: ({ amount }) => money(amount) },
              ]}
            />
          </Card>
        )}
      </div>
    </div>
  );
}

export function PaymentPage({ reference }: { reference: string }): ReactNode {
  const query = useOperator<{ data: SellerPaymentDetail }>(`/payments/${reference}`);
  const payment = query.data?.data;
  return (
    <ConsolePage
      title="Payment"
      back="/console/payments"
      action={payment && <PaymentActions payment={payment} />}
    >
      <Loaded query={query} label="payment">
        {({ data }) => <Payment payment={data} />}
      </Loaded>
    </ConsolePage>
  );
}
