import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import type { PaymentRow } from "@/lib/contract/history";
import type { Currency } from "@/lib/pricing/money";
import { type Column, PaymentLink, PdfLink, RecordTable } from "./record-table";
import { StatusBadge } from "./status-badge";

interface PaymentTableProps {
  organizationId: string;
  currency: Currency;
  payments: PaymentRow[];
}

function HowPaid({ payment }: { payment: PaymentRow }): ReactNode {
  const { flow, method, receiptNumber, tries } = payment;
  const parts = [
    flow === "credit" ? (method ?? "Credit") : method,
    receiptNumber,
    tries > 1 && `${tries} tries`,
  ];
  return <p className="text-muted empty:hidden">{parts.filter(Boolean).join(" · ")}</p>;
}

export function PaymentTable({ organizationId, currency, payments }: PaymentTableProps): ReactNode {
  const { money, date } = formatFor(currency);
  const columns: Column<PaymentRow>[] = [
    {
      head: "Date",
      cell: ({ paidAt, createdAt }) => date(paidAt ?? createdAt),
      onPhone: "col-start-1 row-start-2 whitespace-nowrap max-md:text-muted",
    },
    {
      head: "Payment",
      cell: (payment) => (
        <>
          <PaymentLink organizationId={organizationId} payment={payment} />
          <HowPaid payment={payment} />
        </>
      ),
      onPhone: "col-start-1 row-start-1",
    },
    {
      head: "Status",
      cell: (payment) => <StatusBadge payment={payment} />,
      onPhone: "col-start-2 row-start-2 max-md:text-right",
    },
    {
      head: "Invoice",
      cell: ({ invoiceNumber }) =>
        invoiceNumber && <PdfLink organizationId={organizationId} number={invoiceNumber} />,
      onPhone: "col-span-2 row-start-3",
    },
    {
      head: "Amount",
      cell: ({ flow, creditApplied, amount }) => money(flow === "credit" ? creditApplied : amount),
      onPhone: "col-start-2 row-start-1",
      numeric: true,
    },
  ];
  return <RecordTable label="Payments" columns={columns} rows={payments} />;
}
