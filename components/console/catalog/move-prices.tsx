import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { Select } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { PriceMoveView, SellerCatalog } from "@/lib/contract/catalog";
import type { Currency } from "@/lib/pricing/money";
import { countOf } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { useDryRun } from "../parts/use-operator";

interface MoveProps {
  currency: Currency;
  plans: SellerCatalog["plans"];
}

type Reply = { data: PriceMoveView };

/** The worker does the moving, so the count falls a moment after the reply. */
const WORKER_LAG_MS = 3000;

const pathFor = (currency: Currency): string => `/catalog/${currency}/price-moves`;

export function MovePrices({ currency, plans }: MoveProps): ReactNode {
  const { data, error, refetch } = useDryRun<Reply>(pathFor(currency));
  if (error) return <Notice tone="bad">{error.message}</Notice>;
  const count = data?.data.subscribers ?? 0;
  if (count === 0) return null;
  return (
    <Card title="Subscribers on earlier prices">
      <div className="flex flex-wrap items-center justify-between gap-3">
        <p className="text-sm">
          {countOf(count, "subscriber")} will go on renewing at an earlier price until you move
          them.
        </p>
        <ActionDialog<Reply>
          opener="Move to today's price"
          title="Move subscribers to today's price"
          action="Move and mail them"
          path={pathFor(currency)}
          onDone={() => setTimeout(() => void refetch(), WORKER_LAG_MS)}
          done={({ data }) => `${countOf(data.subscribers, "subscriber")} will be mailed shortly.`}
        >
          <Whom currency={currency} plans={plans} />
        </ActionDialog>
      </div>
    </Card>
  );
}

function Whom({ currency, plans }: MoveProps): ReactNode {
  const [plan, setPlan] = useState("");
  const { data, error } = useDryRun<Reply>(pathFor(currency), { plan });
  return (
    <>
      <Select
        label="Plan"
        name="plan"
        value={plan}
        onChange={({ target }) => setPlan(target.value)}
      >
        <option value="">Every plan</option>
        {plans.map(({ plan, name }) => (
          <option key={plan} value={plan}>
            {name}
          </option>
        ))}
      </Select>
      <Notice
        tone="warn"
        title={
          data
            ? `This moves ${countOf(data.data.subscribers, "subscriber")}`
            : (error?.message ?? "Counting…")
        }
      >
        Each is mailed now, and pays today's price from their first renewal that is 30 days or more
        away. Coupons still apply.
      </Notice>
    </>
  );
}
