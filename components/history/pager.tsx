import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button-link";
import type { Paging } from "@/lib/contract/fields";

export function Pager({
  paging,
  hrefOf,
}: {
  paging: Paging;
  hrefOf(page: number): string;
}): ReactNode {
  const { page, totalPages } = paging;
  if (totalPages <= 1 && page === 1) return null;
  const step = (to: number, label: string): ReactNode => (
    <ButtonLink href={hrefOf(to)} size="small">
      {label}
    </ButtonLink>
  );
  return (
    <nav aria-label="Pages" className="grid grid-cols-[1fr_auto_1fr] items-center gap-3">
      <div>{page > 1 && step(Math.max(1, Math.min(page - 1, totalPages)), "Newer")}</div>
      <p className="text-sm text-muted">
        Page {page} of {totalPages}
      </p>
      <div className="text-right">{page < totalPages && step(page + 1, "Older")}</div>
    </nav>
  );
}
