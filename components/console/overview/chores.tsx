import Link from "next/link";
import type { ReactNode } from "react";
import { Icon } from "@/components/ui/icon";
import type { OverviewReport } from "@/lib/contract/operator/reports";
import { formatCount } from "@/lib/pricing/money";

const TITLE = "Needs a person today";

export function Chores({ chores }: Pick<OverviewReport, "chores">): ReactNode {
  return (
    <section aria-label={TITLE} className="flex flex-wrap items-center gap-x-4 gap-y-2">
      <h2 className="font-semibold">{TITLE}</h2>
      {chores.length === 0 ? (
        <p className="flex items-center gap-1.5 text-sm text-good">
          <Icon name="check" className="size-4" /> Nothing is waiting.
        </p>
      ) : (
        <ul className="flex flex-wrap gap-2 max-sm:w-full max-sm:flex-col">
          {chores.map(({ kind, label, count, path }) => (
            <li key={kind}>
              <Link
                href={path}
                prefetch={false}
                className="flex min-h-10 items-center gap-2 rounded-control border border-transparent bg-warn-soft pr-2 pl-3 text-sm text-warn hover:border-warn"
              >
                <span className="grow">{label}</span>{" "}
                <strong className="font-semibold tabular-nums">{formatCount(count)}</strong>
                <Icon name="forward" className="size-4" />
              </Link>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
