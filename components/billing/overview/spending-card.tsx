import type { ReactNode } from "react";
import { monthName } from "@/components/format";
import { Card } from "@/components/ui/card";
import { cx } from "@/components/ui/cx";
import { useBilling } from "../context";

export function SpendingCard(): ReactNode {
  const { spending, money } = useBilling();
  const highest = Math.max(...spending.months.map(({ amount }) => amount));
  return (
    <Card title="Spending">
      <p className="-mt-2 text-sm text-muted">
        <strong className="font-semibold text-ink">{money(spending.total)}</strong> in the last
        twelve months
      </p>
      <p aria-hidden className="mt-3 border-b border-dashed border-line text-xs text-muted">
        {money(highest)}
      </p>
      <ol className="grid grid-cols-12 gap-1.5">
        {spending.months.map(({ month, amount }) => {
          const name = monthName(month);
          const label = `${name}: ${money(amount)}`;
          return (
            <li key={month} title={label} className="group">
              <span className="sr-only">{label}</span>
              <span aria-hidden className="flex h-20 items-end">
                <span
                  className={cx(
                    "min-h-0.5 w-full rounded-t",
                    amount > 0 ? "bg-brand/60 group-last:bg-brand" : "bg-line",
                  )}
                  style={{ height: `${(100 * amount) / highest}%` }}
                />
              </span>
              <span
                aria-hidden
                className="mt-1 flex justify-center text-xs whitespace-nowrap text-muted group-odd:invisible"
              >
                {name.slice(0, 3)}
              </span>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
