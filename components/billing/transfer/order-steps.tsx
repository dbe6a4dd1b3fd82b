import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { formatMoment } from "@/lib/pricing/calendar";
import { useBilling, useCommand } from "../context";
import { PayToDetails } from "./pay-to";

/** How to pay the order that a dialog is following, and what happens until then. */
export function OrderSteps({ amount }: { amount: number }): ReactNode {
  const { paybill, subscription, sandboxUrl, date } = useBilling();
  const { mutate, isPending, error } = useCommand("dialog");
  if (!paybill) return null;
  const payBy = paybill.order?.payBy;
  const { nextCharge, status } = subscription;
  const cardFirst = !payBy && status !== "past_due" && nextCharge?.needsAction === null;
  return (
    <>
      <PayToDetails to={paybill} amount={amount} sandboxUrl={sandboxUrl} />
      <p className="text-sm text-muted">
        {payBy &&
          `This price holds until ${formatMoment(new Date(payBy), "KES")}. Money that comes later is kept as credit. `}
        {cardFirst &&
          `If it has not come by ${date(nextCharge.dueAt)}, we charge ${nextCharge.methodLabel} as usual. `}
        It still counts if you close this page.
      </p>
      <Button
        variant="quiet"
        size="small"
        className="-ml-3"
        busy={isPending}
        onClick={() => mutate({ method: "DELETE", path: "/v1/billing/order" })}
      >
        Withdraw this order
      </Button>
      {error && <Notice tone="bad">{error.message}</Notice>}
    </>
  );
}
