import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import type { InvoiceList, InvoiceRow, InvoicesQuery } from "@/lib/contract/invoices";
import type { Currency } from "@/lib/pricing/money";
import { countOf } from "@/lib/pricing/money";
import { Filters } from "./filters";
import { Pager } from "./pager";
import { type Column, PaymentLink, PdfLink, RecordTable } from "./record-table";
import { TaxBadge } from "./tax-badge";

const PATH = "/billing/invoices";

interface InvoicesProps {
  organizationId: string;
  currency: Currency;
  query: InvoicesQuery;
  refusedTo?: string;
  list: InvoiceList;
}

function remarkOn({ kind, cause, replacedBy }: InvoiceRow): string | null {
  if (replacedBy) return `Replaced by ${replacedBy}`;
  if (cause === "refund") return "Credit note for a refund";
  if (cause === "payment") return null;
  return kind === "invoice" ? "Corrected invoice" : "Credit note for a correction";
}

export function Invoices(props: InvoicesProps): ReactNode {
  const { organizationId, currency, query, refusedTo, list } = props;
  const { money, date } = formatFor(currency);
  const columns: Column<InvoiceRow>[] = [
    {
      head: "Date",
      cell: ({ issuedAt }) => date(issuedAt),
      onPhone: "col-start-1 row-start-2 whitespace-nowrap max-md:text-muted",
    },
    {
      head: "Number",
      cell: ({ number }) => <PdfLink organizationId={organizationId} number={number} />,
      onPhone: "col-start-2 row-start-2 max-md:text-right",
    },
    {
      head: "For",
      cell: (invoice) => (
        <>
          <PaymentLink organizationId={organizationId} payment={invoice} />
          <p className="text-muted empty:hidden">{remarkOn(invoice)}</p>
          {invoice.taxStatus && <TaxBadge status={invoice.taxStatus} />}
        </>
      ),
      onPhone: "col-start-1 row-start-1",
    },
    {
      head: "Total",
      cell: ({ kind, total }) => money(kind === "credit_note" ? -total : total),
      onPhone: "col-start-2 row-start-1",
      numeric: true,
    },
  ];
  const showAll = <ButtonLink href={orgHref(PATH, organizationId)}>Show all invoices</ButtonLink>;
  return (
    <div className="space-y-4">
      <Filters {...{ organizationId, refusedTo }} path={PATH} range={query} action="Show" />
      <p role="status" className="text-sm text-muted">
        {countOf(list.paging.total, "document")}
      </p>
      <Card>
        {list.data.length > 0 ? (
          <RecordTable label="Invoices and credit notes" columns={columns} rows={list.data} />
        ) : query.from || query.to || list.paging.total > 0 ? (
          <EmptyState icon="receipt" title="No invoices match" action={showAll} />
        ) : (
          <EmptyState icon="receipt" title="No invoices yet">
            You get one for every payment.
          </EmptyState>
        )}
      </Card>
      <Pager
        paging={list.paging}
        hrefOf={(page) => orgHref(PATH, organizationId, { ...query, page })}
      />
    </div>
  );
}
