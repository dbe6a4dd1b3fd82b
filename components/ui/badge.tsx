import type { ReactNode } from "react";
import { cx } from "./cx";
import { type Tone, TONES } from "./tone";

export function Badge(props: { tone?: Tone; children: ReactNode }): ReactNode {
  const shape = "inline-block rounded-full px-2.5 py-0.5 text-xs font-semibold whitespace-nowrap";
  return <span className={cx(shape, TONES[props.tone ?? "neutral"])}>{props.children}</span>;
}
