import Link from "next/link";
import type { ReactNode } from "react";
import { Icon } from "@/components/ui/icon";
import type { InvoiceSummary } from "@/lib/contract/invoices";
import { operatorHref } from "./use-operator";

const LINK = "font-medium text-brand underline-offset-2 hover:underline";

export function CustomerLink({ id, name }: { id: string; name: string }): ReactNode {
  return (
    <Link
      href={`/console/customers/${id}`}
      prefetch={false}
      className={`${LINK} inline-block py-0.5`}
    >
      {name}
    </Link>
  );
}

/** Its start is enough to tell it by, and to search for. */
export function PaymentLink(props: { reference: string; children?: ReactNode }): ReactNode {
  const { reference, children } = props;
  return (
    <Link
      href={`/console/payments/${encodeURIComponent(reference)}`}
      prefetch={false}
      className={LINK}
    >
      {children ?? reference.slice(0, 11)}
    </Link>
  );
}

export function InvoiceLink({
  invoice: { id, number },
}: {
  invoice: Pick<InvoiceSummary, "id" | "number">;
}): ReactNode {
  return (
    <a
      href={operatorHref(`/invoices/${id}/pdf`)}
      target="_blank"
      aria-label={`${number} as a PDF`}
      className={`${LINK} inline-flex min-h-6 items-center gap-1 whitespace-nowrap`}
    >
      {number} <Icon name="external" className="size-4" />
    </a>
  );
}
