import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import type { Paging } from "@/lib/contract/fields";
import { formatCount } from "@/lib/pricing/money";

export function Pager({
  paging,
  onPage,
}: {
  paging: Paging;
  onPage(page: number): void;
}): ReactNode {
  const { page, limit, total, totalPages } = paging;
  if (totalPages <= 1 && page === 1) return null;
  const [first, last] = [(page - 1) * limit + 1, Math.min(page * limit, total)].map(formatCount);
  const previous = Math.max(1, Math.min(page - 1, totalPages));
  return (
    <nav aria-label="Pages" className="flex items-center gap-2">
      <p aria-live="polite" className="grow text-sm text-muted tabular-nums">
        {page > totalPages ? "Past the last page" : `${first}–${last} of ${formatCount(total)}`}
      </p>
      <Button size="small" disabled={page === 1} onClick={() => onPage(previous)}>
        Previous
      </Button>
      <Button size="small" disabled={page >= totalPages} onClick={() => onPage(page + 1)}>
        Next
      </Button>
    </nav>
  );
}
