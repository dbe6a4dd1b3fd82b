"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";

const RESULTS = "/console/customers";

/** The slash key goes to it from anywhere but a field. */
export function SearchBox(): ReactNode {
  const router = useRouter();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      if (event.key !== "/" || (event.target as Element).closest("input, textarea, select, dialog"))
        return;
      event.preventDefault();
      input.current?.focus();
    }
    document.addEventListener("keydown", focusOnSlash);
    return () => document.removeEventListener("keydown", focusOnSlash);
  }, []);
  return (
    <form
      role="search"
      action={RESULTS}
      className="relative max-w-xl min-w-0 grow"
      onSubmit={(event) => {
        event.preventDefault();
        router.push(
          `${RESULTS}?${new URLSearchParams({ search: input.current?.value.trim() ?? "" })}`,
        );
      }}
    >
      <svg
        aria-hidden
        viewBox="0 0 24 24"
        strokeWidth={1.8}
        strokeLinecap="round"
        className="pointer-events-none absolute top-3 left-3 size-5 fill-none stroke-muted"
      >
        <path d="m20 20-4.5-4.5M17 11a6 6 0 1 1-12 0 6 6 0 0 1 12 0Z" />
      </svg>
      <input
        ref={input}
        type="search"
        name="search"
        aria-label="Find a customer"
        placeholder="Name, phone, email, reference or invoice"
        autoComplete="off"
        className="min-h-11 w-full rounded-full border border-edge/60 bg-page pr-4 pl-10 text-base text-ellipsis placeholder:text-muted focus-visible:outline-offset-0"
      />
    </form>
  );
}
