import type { ReactNode } from "react";
import { Icon } from "@/components/ui/icon";
import type { InvoiceSummary } from "@/lib/contract/history";
import { LINK } from "../customers/labels";
import { operatorHref } from "../parts/use-operator";

export function InvoiceLink({ invoice: { id, number } }: { invoice: InvoiceSummary }): ReactNode {
  return (
    <a
      href={operatorHref(`/invoices/${id}/pdf`)}
      target="_blank"
      aria-label={`${number} as a PDF`}
      className={`${LINK} inline-flex min-h-6 items-center gap-1`}
    >
      {number} <Icon name="external" className="size-4" />
    </a>
  );
}
