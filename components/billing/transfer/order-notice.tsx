import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import type { OrderView } from "@/lib/contract/transfers";
import { useBilling } from "../context";

/** The order that awaits a transfer, whoever placed it. */
export function OrderNotice({ order }: { order: OrderView }): ReactNode {
  const { money, date, open } = useBilling();
  const { reference, description, amountDue, payBy } = order;
  const show = (
    <Button size="small" onClick={() => open({ kind: "follow", reference })}>
      See the order
    </Button>
  );
  return (
    <Notice title={`Waiting for your transfer of ${money(amountDue)}`} action={show}>
      For {description}.{payBy && ` The price holds until ${date(payBy)}.`}
    </Notice>
  );
}
