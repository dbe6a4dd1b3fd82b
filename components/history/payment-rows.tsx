import Link from "next/link";
import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import type { PaymentView } from "@/lib/contract/payments";
import { StatusBadge } from "./status-badge";

export function PaymentRows(props: { payments: PaymentView[]; organizationId: string }): ReactNode {
  return (
    <ul className="@container -my-2 divide-y divide-line">
      {props.payments.map((payment) => {
        const { reference, description, amount, creditApplied, flow, method } = payment;
        const { money, date } = formatFor(payment.currency);
        return (
          <li key={reference}>
            <Link
              href={orgHref(`/billing/payments/${reference}`, props.organizationId)}
              prefetch={false}
              className="-mx-2 grid grid-cols-[minmax(0,1fr)_auto] items-center gap-x-3 gap-y-1 rounded-control px-2 py-2.5 text-sm hover:bg-sunken @2xl:grid-cols-[minmax(0,1fr)_20rem_7rem_7.5rem] @2xl:py-3.5"
            >
              <span className="line-clamp-2 font-medium">{description}</span>{" "}
              <span className="text-right font-semibold tabular-nums @2xl:order-last">
                {money(flow === "credit" ? creditApplied : amount)}
              </span>{" "}
              <span className="truncate text-muted">
                {date(payment.paidAt ?? payment.createdAt)}
                {flow === "credit" ? (
                  ` · ${method ?? "Credit"}`
                ) : (
                  <span className="hidden @sm:inline">{method && ` · ${method}`}</span>
                )}
              </span>{" "}
              <span className="text-right @2xl:text-left">
                <StatusBadge payment={payment} />
              </span>
            </Link>
          </li>
        );
      })}
    </ul>
  );
}
