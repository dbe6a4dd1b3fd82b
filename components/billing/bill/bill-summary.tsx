import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Sum } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import type { QuoteView } from "@/lib/contract/bills";

interface BillSummaryProps {
  quote: QuoteView;
  /** What paying it will do. */
  children: ReactNode;
}

/** A bill in one line and one figure. The arithmetic is behind a tap. */
export function BillSummary({ quote, children }: BillSummaryProps): ReactNode {
  const { summary, amountDue, creditApplied, lines, coupon, discount } = quote;
  const { money } = formatFor(quote.currency);
  return (
    <div className="rounded-xl bg-sunken p-4">
      <p className="font-medium">{summary}</p>
      <p className="flex flex-wrap items-baseline gap-x-2">
        <strong className="text-3xl leading-snug font-semibold tracking-tight tabular-nums">
          {money(amountDue)}
        </strong>{" "}
        <span className="text-sm text-muted">
          {creditApplied > 0 ? `after ${money(creditApplied)} of credit` : "to pay today"}
        </span>
      </p>
      {coupon && (
        <p className="text-sm font-medium">
          Coupon {coupon.code}: {coupon.description}.
          {discount > 0 && ` It takes off ${money(discount)}.`}
        </p>
      )}
      <p className="mt-1 text-sm text-muted">{children}</p>
      {lines.length > 1 && (
        <details className="group mt-1 -mb-2">
          <summary className="flex min-h-10 items-center gap-1 rounded-control text-sm font-medium text-brand [&::-webkit-details-marker]:hidden">
            How this is worked out <Icon name="down" className="size-4 group-open:rotate-180" />
          </summary>
          <div className="pt-1 pb-2">
            <Sum
              lines={lines.map(({ description, amount }) => [description, money(amount)])}
              total={["To pay today", money(amountDue)]}
            />
          </div>
        </details>
      )}
    </div>
  );
}
