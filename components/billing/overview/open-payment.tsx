import { type ReactNode, useEffect } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { formatPhone } from "@/lib/pricing/mpesa";
import { useBilling } from "../context";
import { usePayment } from "../wait/use-payment";

/** A charge or a prompt that is unresolved, whichever device or renewal began it. */
export function OpenPayment({ reference }: { reference: string }): ReactNode {
  const { money, open, announce } = useBilling();
  const payment = usePayment(reference).data;
  const summary = payment && `${money(payment.amount)} by ${payment.method ?? "card"}`;
  const status = payment?.status;

  useEffect(() => {
    if (status === "paid") announce(`Paid: ${summary}.`);
    if (status === "failed") announce(`Not paid: ${summary}.`);
  }, [status, summary, announce]);

  const show = (
    <Button variant="primary" size="small" onClick={() => open({ kind: "follow", reference })}>
      See the payment
    </Button>
  );
  if (payment?.phone) {
    return (
      <Notice title="Waiting for your M-Pesa PIN" action={show}>
        We sent a prompt for {money(payment.amount)} to {formatPhone(payment.phone)}.
      </Notice>
    );
  }
  return (
    <Notice title="We are confirming a payment" action={show}>
      {summary && `${summary}. `}There is no need to pay again.
    </Notice>
  );
}
