import Link from "next/link";
import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { Card } from "@/components/ui/card";
import { cx } from "@/components/ui/cx";
import { EmptyState } from "@/components/ui/empty-state";
import type { CreditStatement } from "@/lib/contract/history";
import { Pager } from "./pager";

export function Statement(props: {
  organizationId: string;
  statement: CreditStatement;
}): ReactNode {
  const { organizationId, statement } = props;
  const { money, date } = formatFor(statement.currency);
  return (
    <div className="space-y-4">
      <section aria-label="Balance" className="on-night rounded-card p-5 sm:p-6">
        <p className="text-sm text-muted">Balance</p>
        <p className="text-3xl font-semibold tracking-tight">{money(statement.balance)}</p>
        {statement.reserved > 0 && (
          <p className="mt-1 text-sm text-muted">
            {money(statement.reserved)} of it is set aside for a payment that we are waiting for.
          </p>
        )}
      </section>
      <Card>
        {statement.data.length === 0 && (
          <EmptyState icon="wallet" title="No credit yet">
            Credit that is added or spent will be listed here.
          </EmptyState>
        )}
        <ul className="-my-2 divide-y divide-line text-sm empty:hidden">
          {statement.data.map(({ id, description, amount, balance, reference, createdAt }) => (
            <li key={id} className="grid grid-cols-[minmax(0,1fr)_auto] gap-x-4 gap-y-1 py-3">
              <p className="font-medium">
                {reference ? (
                  <Link
                    href={orgHref(`/billing/payments/${reference}`, organizationId)}
                    prefetch={false}
                    className="link"
                  >
                    {description}
                  </Link>
                ) : (
                  description
                )}
              </p>
              <p className={cx("text-right font-semibold tabular-nums", amount > 0 && "text-good")}>
                {amount > 0 && "+"}
                {money(amount)}
              </p>
              <p className="text-muted">{date(createdAt)}</p>
              <p className="text-right text-muted tabular-nums">Balance {money(balance)}</p>
            </li>
          ))}
        </ul>
      </Card>
      <Pager
        paging={statement.paging}
        hrefOf={(page) => orgHref("/billing/credit", organizationId, { page })}
      />
    </div>
  );
}
