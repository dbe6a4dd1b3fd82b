import type { ReactNode } from "react";
import { cx } from "@/components/ui/cx";
import { sum } from "@/lib/pricing/money";

interface Share {
  label: string;
  note: string;
  /** What the bar's length stands for. */
  size: number;
  value: string;
  fill?: string;
}

/** The parts of a whole, each in words and as a bar. */
export function Shares({ shares, empty }: { shares: Share[]; empty: string }): ReactNode {
  const whole = sum(shares.map(({ size }) => size));
  if (whole === 0) return <p className="text-sm text-muted">{empty}</p>;
  return (
    <ul className="space-y-3 text-sm">
      {shares.map(({ label, note, size, value, fill = "bg-brand" }) => (
        <li key={label}>
          <p className="flex items-baseline justify-between gap-3">
            <span>
              <span className="font-medium">{label}</span>{" "}
              <span className="text-muted">{note}</span>
            </span>
            <span className="whitespace-nowrap tabular-nums">{value}</span>
          </p>
          <div aria-hidden className="mt-1.5 h-2 rounded-full bg-sunken">
            <div
              className={cx("h-full rounded-full forced-color-adjust-none", fill)}
              style={{ width: `${(100 * size) / whole}%` }}
            />
          </div>
        </li>
      ))}
    </ul>
  );
}
