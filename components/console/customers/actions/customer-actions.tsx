"use client";

import type { ReactNode } from "react";
import type { CustomerView } from "@/lib/contract/operator/customers";
import { Cancel } from "./cancel";
import { Credit } from "./credit";
import { ExtendGrace } from "./extend-grace";
import { Hold } from "./hold";
import { PayLink } from "./pay-link";
import { Trial } from "./trial";

export function CustomerActions({ customer }: { customer: CustomerView }): ReactNode {
  const { status, onHold } = customer;
  const subscribed = status !== "free" && status !== "cancelled";
  const renews = subscribed && !customer.subscription.cancelAtPeriodEnd;
  const unpaid = status === "past_due" || status === "suspended";
  return (
    <div role="group" aria-label="Actions" className="flex flex-wrap gap-2 empty:hidden">
      {unpaid && !onHold && <ExtendGrace customer={customer} />}
      {renews && !onHold && <PayLink customer={customer} />}
      <Credit customer={customer} />
      {(!subscribed || status === "trial") && !onHold && <Trial customer={customer} />}
      <Hold customer={customer} />
      {renews && <Cancel customer={customer} />}
    </div>
  );
}
