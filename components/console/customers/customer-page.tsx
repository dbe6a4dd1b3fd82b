"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import type { CustomerView } from "@/lib/contract/operator/customers";
import { inWords } from "../parts/in-words";
import { ConsolePage } from "../parts/page";
import { Stat, Stats } from "../parts/stat";
import { useOperator } from "../parts/use-operator";
import { ResolveFlag } from "../work/flags";
import { CustomerActions } from "./actions/customer-actions";
import { DetailsCard, MethodsCard, PlanCard, TeamCard } from "./cards";
import { CustomerBadge } from "./labels";
import { Timeline } from "./timeline";

function Figures({ customer }: { customer: CustomerView }): ReactNode {
  const { money, date, dateTime } = formatFor(customer.currency);
  const { nextCharge, graceEndsAt } = customer.subscription;
  return (
    <Stats>
      <Stat
        label={graceEndsAt ? "Past due" : "Next charge"}
        value={nextCharge ? money(nextCharge.amountDue) : "None"}
        tone={graceEndsAt ? "warn" : "neutral"}
        hint={
          graceEndsAt
            ? `Access until ${dateTime(graceEndsAt)}`
            : nextCharge && date(nextCharge.dueAt)
        }
      />
      <Stat label="Credit" value={money(customer.creditBalance)} />
      <Stat label="Paid so far" value={money(customer.totalPaid)} hint="Less refunds" />
    </Stats>
  );
}

export function CustomerPage({ id }: { id: string }): ReactNode {
  const query = useOperator<{ data: CustomerView }>(`/organizations/${id}`);
  const customer = query.data?.data;
  return (
    <ConsolePage
      title={customer?.name ?? "Customer"}
      back="/console/customers"
      action={customer && <CustomerBadge customer={customer} />}
    >
      <Loaded query={query} label="customer">
        {({ data }) => (
          <>
            {data.flags.map((flag) => (
              <Notice
                key={flag.key}
                tone="warn"
                title={inWords(flag.kind)}
                action={<ResolveFlag flag={flag} />}
              >
                {flag.message}
              </Notice>
            ))}
            <Figures customer={data} />
            <CustomerActions customer={data} />
            <div className="grid items-start gap-4 sm:gap-6 xl:grid-cols-[minmax(0,1fr)_22rem]">
              <Timeline customer={data} />
              <div className="grid min-w-0 gap-4 sm:gap-6 md:max-xl:grid-cols-2">
                <PlanCard customer={data} />
                <MethodsCard customer={data} />
                <DetailsCard customer={data} />
                <TeamCard customer={data} />
              </div>
            </div>
          </>
        )}
      </Loaded>
    </ConsolePage>
  );
}
