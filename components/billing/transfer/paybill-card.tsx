import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Icon } from "@/components/ui/icon";
import type { PaybillView } from "@/lib/contract/transfers";
import { useBilling } from "../context";
import { PayToDetails, transferLabel } from "./pay-to";
import { useArrivals } from "./use-arrivals";

export function PaybillCard({ paybill }: { paybill: PaybillView }): ReactNode {
  const { subscription, sandboxUrl } = useBilling();
  useArrivals(paybill);
  const amount = paybill.order?.amountDue ?? subscription.nextCharge?.amountDue;
  return (
    <Card title={transferLabel(paybill)}>
      <p className="mb-3 text-sm text-muted">
        Send money at any time. It pays what is due, and the rest is credit for your next bill.
      </p>
      <PayToDetails to={paybill} amount={amount} sandboxUrl={sandboxUrl} />
      <StandingOrderSteps paybill={paybill} />
    </Card>
  );
}

function StandingOrderSteps({ paybill }: { paybill: PaybillView }): ReactNode {
  const { money } = useBilling();
  const { shortCode, accountNumber, standingOrder } = paybill;
  if (!standingOrder) return null;
  return (
    <details className="group -mb-2">
      <summary className="flex min-h-11 items-center gap-1 rounded-control text-sm font-medium text-brand [&::-webkit-details-marker]:hidden">
        Set up a standing order <Icon name="down" className="size-4 group-open:rotate-180" />
      </summary>
      <ol className="list-decimal space-y-1.5 pl-5 text-sm">
        <li>Dial *334# or open the M-PESA app, and choose M-PESA Ratiba.</li>
        <li>
          Add a standing order to Paybill <strong>{shortCode}</strong>, account{" "}
          <strong>{accountNumber}</strong>.
        </li>
        <li>
          Have it send <strong>{money(standingOrder.amount)}</strong> {standingOrder.when}.
        </li>
      </ol>
      <p className="py-2 text-sm text-muted">
        Your plan then renews with no prompt and no PIN. We mail you if the amount has to change.
      </p>
    </details>
  );
}
