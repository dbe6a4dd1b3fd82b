import type { ReactNode } from "react";
import { orgHref } from "@/components/org-href";
import { Button } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { useBilling } from "../context";

export function BalanceCard(): ReactNode {
  const { subscription, organizationId, money, open } = useBilling();
  const href = orgHref("/billing/credit", organizationId);
  const statement = (
    <ButtonLink href={href} variant="quiet" size="small" className="-mr-3">
      Statement
    </ButtonLink>
  );
  return (
    <Card title="Credit" action={statement} className="flex flex-col">
      <p className="text-3xl font-semibold tracking-tight tabular-nums">
        {money(subscription.creditBalance)}
      </p>
      <p className="mt-1 text-sm text-muted">We take it off your next bill.</p>
      {subscription.currency === "KES" && (
        <div className="mt-auto pt-4">
          <Button onClick={() => open({ kind: "top_up" })}>Top up</Button>
        </div>
      )}
    </Card>
  );
}
