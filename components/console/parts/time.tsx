import type { ReactNode } from "react";

const FORMAT = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** In the reader's own zone. A billing date takes its currency's zone instead: see `formatFor`. */
export function Time({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={at} className="whitespace-nowrap tabular-nums">
      {FORMAT.format(new Date(at))}
    </time>
  );
}
