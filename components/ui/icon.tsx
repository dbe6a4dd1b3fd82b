import type { ReactNode } from "react";
import { cx } from "./cx";

const PATHS = {
  alert: "M12 8v5m0 3.5v.01M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0Z",
  back: "m14 6-6 6 6 6",
  card: "M3 10h18M7 15h3M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2Z",
  check: "m5 12.5 4.5 4.5L19 7.5",
  clock: "M12 7v5l3 2m6-2a9 9 0 1 1-18 0 9 9 0 0 1 18 0Z",
  close: "m6 6 12 12M18 6 6 18",
  down: "m6 9 6 6 6-6",
  download: "M12 4v11m-4-4 4 4 4-4M5 20h14",
  external: "M14 5h5v5m0-5-8 8m7 1v5H5V6h5",
  forward: "m10 6 6 6-6 6",
  info: "M12 11v5m0-8.5v.01M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0Z",
  key: "m11 13 9-9m-3 3 3 3M12 16a4 4 0 1 1-8 0 4 4 0 0 1 8 0Z",
  lock: "M8 11V8a4 4 0 0 1 8 0v3M6 11h12v9H6Z",
  minus: "M6 12h12",
  people:
    "M3 20a6 6 0 0 1 12 0m3-5a6 6 0 0 1 3 5M16 5a3 3 0 0 1 0 6m-4-3a3 3 0 1 1-6 0 3 3 0 0 1 6 0Z",
  phone: "M11 18h2M8 3h8a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2H8a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2Z",
  plus: "M12 6v12M6 12h12",
  receipt: "M9 8h6m-6 4h6M6 3h12v18l-3-2-3 2-3-2-3 2Z",
  wallet: "M16 13.5h.01M4 7v10a2 2 0 0 0 2 2h14V8H6a2 2 0 0 1 0-4h11M4 6v1",
};

export type IconName = keyof typeof PATHS;

/** Always decoration: the words beside it carry the meaning. */
export function Icon({ name, className }: { name: IconName; className?: string }): ReactNode {
  return (
    <svg
      aria-hidden
      viewBox="0 0 24 24"
      className={cx("shrink-0 fill-none stroke-current", className ?? "size-5")}
      strokeWidth={1.8}
      strokeLinecap="round"
      strokeLinejoin="round"
    >
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Star({ className }: { className: string }): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 22 22" className={cx("shrink-0 fill-current", className)}>
      <path d="M11 0c1 7 4 10 11 11-7 1-10 4-11 11-1-7-4-10-11-11C7 10 10 7 11 0Z" />
    </svg>
  );
}

export function Spinner(): ReactNode {
  const ring = "inline-block shrink-0 rounded-full border-2 border-current border-r-transparent";
  return <span aria-hidden className={cx(ring, "size-4 animate-spin")} />;
}
