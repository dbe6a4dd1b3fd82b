import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Facts, Sum } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import type { DetailsView } from "@/lib/contract/details";
import type { InvoiceSummary, InvoiceView } from "@/lib/contract/invoices";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";
import { CorrectInvoice } from "./correct-invoice";
import { PdfLink } from "./record-table";
import { TaxBadge } from "./tax-badge";

interface InvoiceCardProps {
  organizationId: string;
  invoice: InvoiceView;
  details: DetailsView;
}

export function InvoiceCard({ organizationId, invoice, details }: InvoiceCardProps): ReactNode {
  const { id, kind, number, lines, total, vat, notice, currency, buyer, tax, correctable } =
    invoice;
  const { money } = formatFor(currency);
  const download = (
    <a
      href={orgHref(`/v1/billing/invoices/${id}/pdf`, organizationId)}
      download
      className={buttonClass({ variant: "quiet", size: "small", className: "-mr-3" })}
    >
      <Icon name="download" /> PDF<span className="sr-only"> of {number}</span>
    </a>
  );
  const remarks = [vat && `Includes ${money(vat.amount)} of VAT at ${vat.percent}%.`, notice];
  const isInvoice = kind === "invoice";
  return (
    <Card title={`${isInvoice ? "Invoice" : "Credit note"} ${number}`} action={download}>
      <Sum
        lines={lines.map(({ description, amount }) => [description, money(amount)])}
        total={["Total", money(total)]}
      />
      <p className="mt-3 text-xs text-muted empty:hidden">{remarks.filter(Boolean).join(" ")}</p>
      <Facts
        className="mt-3 empty:hidden"
        rows={[
          ["Made out to", isInvoice && buyer.name],
          [TAX_PIN_NAMES[currency], isInvoice && (buyer.taxPin ?? "None given")],
          ["Replaces", invoice.replaces],
          ["Tax status", tax && <TaxBadge key="status" status={tax.status} />],
          [
            "CU invoice number",
            tax?.verificationUrl ? (
              <a key="check" href={tax.verificationUrl} rel="noreferrer" className="link">
                {tax.controlUnitInvoiceNumber}
              </a>
            ) : (
              tax?.controlUnitInvoiceNumber
            ),
          ],
        ]}
      />
      {isInvoice && (
        <CorrectInvoice
          {...{ organizationId, details }}
          invoice={{ id, number, currency, buyer, correctable }}
        />
      )}
    </Card>
  );
}

export function ReplacedInvoices(props: {
  organizationId: string;
  documents: InvoiceSummary[];
}): ReactNode {
  return (
    <Card title="Before the correction">
      <ul className="space-y-2 text-sm">
        {props.documents.map(({ id, kind, cause, number }) => (
          <li key={id} className="flex items-center justify-between gap-3">
            <span className="text-muted">
              {kind === "invoice"
                ? "Replaced invoice"
                : `Credit note ${cause === "refund" ? "for a refund" : "that cancels it"}`}
            </span>
            <PdfLink organizationId={props.organizationId} number={number} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
