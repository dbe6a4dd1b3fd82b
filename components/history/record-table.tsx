import Link from "next/link";
import type { ReactNode } from "react";
import { orgHref } from "@/components/org-href";
import { cx } from "@/components/ui/cx";
import { Icon } from "@/components/ui/icon";

export interface Column<Row> {
  head: string;
  cell(row: Row): ReactNode;
  /** Its place on a phone, where a row is a grid of two columns. */
  onPhone: string;
  numeric?: boolean;
}

interface RecordTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
}

export function RecordTable<Row extends { id: string }>(props: RecordTableProps<Row>): ReactNode {
  const { label, columns, rows } = props;
  const cell = "md:px-2 md:first:pl-0 md:last:pr-0";
  return (
    <table aria-label={label} className="-my-2 w-full text-left text-sm max-md:block">
      <thead className="border-line text-muted max-md:sr-only md:border-b">
        <tr>
          {columns.map(({ head, numeric }) => (
            <th
              key={head}
              scope="col"
              className={cx(cell, "py-2 font-medium", numeric && "text-right")}
            >
              {head}
            </th>
          ))}
        </tr>
      </thead>
      <tbody className="divide-y divide-line max-md:block">
        {rows.map((row) => (
          <tr
            key={row.id}
            className="grid-cols-[minmax(0,1fr)_auto] items-baseline gap-x-3 gap-y-1.5 max-md:grid max-md:py-3"
          >
            {columns.map((column) => (
              <td
                key={column.head}
                className={cx(
                  cell,
                  "align-baseline max-md:empty:hidden md:py-3",
                  column.onPhone,
                  column.numeric && "text-right font-semibold whitespace-nowrap tabular-nums",
                )}
              >
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PaymentLink(props: {
  organizationId: string;
  payment: { reference: string; description: string };
}): ReactNode {
  const { reference, description } = props.payment;
  return (
    <Link
      href={orgHref(`/billing/payments/${reference}`, props.organizationId)}
      prefetch={false}
      className="line-clamp-2 min-h-6 font-medium underline decoration-edge underline-offset-2 wrap-anywhere hover:decoration-current"
    >
      {description}
    </Link>
  );
}

export function PdfLink(props: { organizationId: string; number: string }): ReactNode {
  return (
    <a
      href={orgHref(`/v1/billing/invoices/${props.number}/pdf`, props.organizationId)}
      download
      className="inline-flex min-h-6 items-baseline gap-1 font-medium whitespace-nowrap text-brand hover:underline"
    >
      {props.number} <span className="text-xs">PDF</span>
      <Icon name="download" className="size-4 self-center" />
    </a>
  );
}
