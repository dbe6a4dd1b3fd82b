import Link from "next/link";
import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Field } from "@/components/ui/field";
import type { PaymentList, PaymentsQuery } from "@/lib/contract/history";
import { type Currency, formatCount } from "@/lib/pricing/money";
import { Filters } from "./filters";
import { Pager } from "./pager";
import { PaymentTable } from "./payment-table";
import { STATUSES } from "./status-badge";

const PATH = "/billing/payments";

interface HistoryProps {
  organizationId: string;
  currency: Currency;
  query: PaymentsQuery;
  refusedTo?: string;
  list: PaymentList;
}

/** Search, filter and page are all in the address, so it works before any script has loaded. */
export function History(props: HistoryProps): ReactNode {
  const { organizationId, currency, query, refusedTo, list } = props;
  const { status, search, from, to } = query;
  const filtered = Boolean(status ?? search ?? from ?? to);
  const showAll = <ButtonLink href={orgHref(PATH, organizationId)}>Show all payments</ButtonLink>;
  return (
    <div className="space-y-4">
      <Filters {...{ organizationId, refusedTo }} path={PATH} range={query} action="Search">
        {status && <input type="hidden" name="status" value={status} />}
        <Field
          key={search}
          label="Search payments"
          type="search"
          name="search"
          maxLength={200}
          placeholder={
            currency === "KES" ? "Amount, invoice or M-Pesa code" : "Amount, invoice or plan"
          }
          defaultValue={search}
          className="col-span-2 min-w-0 grow"
        />
      </Filters>
      <Totals {...props} />
      <p role="status" className="flex justify-between gap-3 text-sm text-muted">
        {formatCount(list.paging.total)} {status} payment{list.paging.total !== 1 && "s"}
        {status && (
          <Link
            href={orgHref(PATH, organizationId, { search, from, to })}
            prefetch={false}
            className="link"
          >
            Any status
          </Link>
        )}
      </p>
      <Card>
        {list.data.length > 0 ? (
          <PaymentTable {...{ organizationId, currency }} payments={list.data} />
        ) : filtered || list.paging.total > 0 ? (
          <EmptyState icon="receipt" title="No payments match" action={showAll} />
        ) : (
          <EmptyState icon="receipt" title="No payments yet">
            Each one will be here, with its invoice.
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

/** Each total is also the filter for its status. */
function Totals({ organizationId, currency, query, list }: HistoryProps): ReactNode {
  const { money } = formatFor(currency);
  const statuses = Object.keys(STATUSES) as (keyof typeof STATUSES)[];
  return (
    <nav aria-label="Totals by status" className="grid grid-cols-2 gap-2 md:grid-cols-4 md:gap-4">
      {statuses.map((status) => {
        const { count, amount, refundedAmount } = list.totals[status];
        const chosen = status === query.status;
        const next = { ...query, page: undefined, status: chosen ? undefined : status };
        return (
          <Link
            key={status}
            href={orgHref(PATH, organizationId, next)}
            prefetch={false}
            scroll={false}
            aria-current={chosen}
            className="min-w-0 rounded-xl border border-line bg-surface px-3 py-2.5 hover:border-edge aria-[current=true]:border-brand aria-[current=true]:bg-brand-soft md:p-4"
          >
            <span className="block text-sm text-muted">
              {STATUSES[status].label} · {formatCount(count)}
            </span>{" "}
            <span className="block font-semibold tabular-nums md:text-xl">{money(amount)}</span>
            {status === "paid" && refundedAmount > 0 && (
              <span className="block text-xs text-muted">
                {money(refundedAmount)} of it refunded
              </span>
            )}
          </Link>
        );
      })}
    </nav>
  );
}
