import { type KeyboardEvent, type ReactNode, useState } from "react";
import { monthName } from "@/components/format";
import { cx } from "@/components/ui/cx";
import type { RevenueMonth } from "@/lib/contract/operator/reports";
import { sum } from "@/lib/pricing/money";

export interface Series {
  field: Exclude<keyof RevenueMonth, "month">;
  label: string;
  /** Its classes. Series that share a hue differ in pattern. */
  fill: string;
  /** Drawn below the line. */
  loss?: boolean;
}

interface MonthChartProps {
  label: string;
  months: RevenueMonth[];
  series: Series[];
  money(amount: number): string;
}

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** The least round number that covers `span` in four steps. */
function stepFor(span: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(span / 4, 1)));
  return power * ([1, 2, 2.5, 5].find((times) => 4 * times * power >= span) ?? 10);
}

/** Stacked bars. Pointing, a tap or the arrow keys choose the month whose figures are shown. */
export function MonthChart({ label, months, series, money }: MonthChartProps): ReactNode {
  const [chosen, choose] = useState(months.length - 1);
  const [gains, losses] = [series.filter(({ loss }) => !loss), series.filter(({ loss }) => loss)];
  const tallest = (stack: Series[]): number =>
    Math.max(...months.map((month) => sum(stack.map(({ field }) => month[field]))));
  const step = stepFor(tallest(gains) + tallest(losses));
  const above = Math.max(1, Math.ceil(tallest(gains) / step));
  const below = Math.ceil(tallest(losses) / step);
  const ticks = Array.from({ length: above + below + 1 }, (_, place) => (above - place) * step);
  const shown = months[chosen];

  function onKeyDown(event: KeyboardEvent): void {
    const move = ARROWS[event.key];
    if (!move) return;
    event.preventDefault();
    choose(Math.min(months.length - 1, Math.max(0, chosen + move)));
  }

  const bars = (month: RevenueMonth, stack: Series[], steps: number): ReactNode =>
    stack.map(({ field, fill }) => (
      <div
        key={field}
        className={cx("shrink-0 rounded-xs forced-color-adjust-none", fill)}
        style={{ height: month[field] && `max(2px, ${(100 * month[field]) / (steps * step)}%)` }}
      />
    ));
  const figures = (month: RevenueMonth): string =>
    series.map((each) => `${each.label} ${money(month[each.field])}`).join(", ");

  return (
    <>
      <div
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-valuemin={0}
        aria-valuemax={months.length - 1}
        aria-valuenow={chosen}
        aria-valuetext={shown && `${monthName(shown.month)}: ${figures(shown)}`}
        onKeyDown={onKeyDown}
        className="relative mt-6 rounded-xs text-xs text-muted select-none"
      >
        <div className="pointer-events-none absolute inset-x-0 top-0 flex h-40 flex-col justify-between">
          {ticks.map((tick) => (
            <div key={tick} className="flex h-0 items-center gap-1.5">
              <span className="w-9 text-right tabular-nums">{COMPACT.format(tick)}</span>
              <span className={cx("grow border-t", tick === 0 ? "border-edge" : "border-line")} />
            </div>
          ))}
        </div>
        <div className="relative ml-10.5 flex">
          {months.map((month, place) => (
            <div
              key={month.month}
              data-chosen={place === chosen || undefined}
              onPointerEnter={() => choose(place)}
              className="group min-w-0 flex-1"
            >
              <div className="flex h-40 flex-col px-[16%] group-data-chosen:bg-ink/8">
                <div className="flex basis-0 flex-col-reverse" style={{ flexGrow: above }}>
                  {bars(month, gains, above)}
                </div>
                <div className="flex basis-0 flex-col" style={{ flexGrow: below }}>
                  {bars(month, losses, below)}
                </div>
              </div>
              <span className="mt-1.5 flex justify-center whitespace-nowrap group-data-chosen:font-semibold group-data-chosen:text-ink max-sm:group-odd:invisible">
                {monthName(month.month).slice(0, 3)}
              </span>
            </div>
          ))}
        </div>
      </div>
      {shown && (
        <div className="mt-4 text-sm">
          <p className="font-medium">{monthName(shown.month)}</p>
          <dl className="mt-1.5 grid gap-x-6 gap-y-1 sm:grid-flow-col sm:grid-cols-2 sm:grid-rows-3">
            {series.map(({ field, label, fill, loss }) => (
              <div key={field} className="flex items-center justify-between gap-2">
                <dt className="flex items-center gap-2 text-muted">
                  <span className={cx("size-3 rounded-xs forced-color-adjust-none", fill)} />
                  {label}
                </dt>
                <dd className="whitespace-nowrap tabular-nums">
                  {money(loss ? -shown[field] : shown[field])}
                </dd>
              </div>
            ))}
          </dl>
        </div>
      )}
    </>
  );
}
