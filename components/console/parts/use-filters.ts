import { useSearchParams } from "next/navigation";

type Changes = Record<string, string | number | null | undefined>;

function setFilters(changes: Changes): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries({ page: null, ...changes } as Changes)) {
    if (value == null || value === "") url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  history.replaceState(null, "", url);
}

/** A list's filters, kept in the address so that it can be shared. A change goes back to page 1. */
export function useFilters(): [Record<string, string | undefined>, (changes: Changes) => void] {
  return [Object.fromEntries(useSearchParams()), setFilters];
}
