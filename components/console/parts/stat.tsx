import type { ReactNode } from "react";
import { cx } from "@/components/ui/cx";
import type { Tone } from "@/components/ui/tone";

const COLOURS: Partial<Record<Tone, string>> = {
  good: "text-good",
  warn: "text-warn",
  bad: "text-bad",
};

export function Stats({ children }: { children: ReactNode }): ReactNode {
  const columns = "grid-cols-2 md:grid-cols-[repeat(auto-fit,minmax(11rem,1fr))]";
  return (
    <dl className={cx("grid gap-3 max-md:*:odd:last:col-span-2 sm:gap-4", columns)}>{children}</dl>
  );
}

interface StatProps {
  label: string;
  value: ReactNode;
  hint?: ReactNode;
  tone?: Tone;
}

export function Stat({ label, value, hint, tone = "neutral" }: StatProps): ReactNode {
  return (
    <div className="min-w-0 rounded-card border border-line bg-surface p-3.5 sm:p-5">
      <dt className="text-sm text-muted">{label}</dt>
      <dd
        className={cx(
          "mt-1 text-base font-semibold tracking-tight tabular-nums sm:text-xl",
          COLOURS[tone],
        )}
      >
        {value}
      </dd>
      {hint && <dd className="mt-1 text-xs text-muted">{hint}</dd>}
    </div>
  );
}
