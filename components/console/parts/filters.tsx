"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { Field, Select } from "@/components/ui/field";
import { useFilters } from "./use-filters";
import { TYPING_PAUSE_MS } from "./use-settled";

interface FilterProps {
  label: string;
  /** Its parameter in the address. */
  name: string;
}

/** A label for each value. */
type Options = { options: Record<string, string> };

export function FilterBar({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap items-end gap-3">{children}</div>;
}

/** Holds what is being typed until a pause, and follows the address when something else changes it. */
function TypedFilter(
  props: FilterProps & { type: string; className: string; placeholder?: string },
): ReactNode {
  const [filters, setFilters] = useFilters();
  const value = filters[props.name] ?? "";
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);
  return (
    <Field
      {...props}
      ref={input}
      defaultValue={value}
      autoComplete="off"
      onChange={({ target }) => {
        clearTimeout(timer.current);
        const apply = (): void => setFilters({ [props.name]: target.value.trim() });
        timer.current = setTimeout(apply, TYPING_PAUSE_MS);
      }}
    />
  );
}

export function SearchFilter(props: { label: string; placeholder: string }): ReactNode {
  return <TypedFilter name="search" {...props} type="search" className="grow-3 basis-64" />;
}

export function DayFilter(props: FilterProps): ReactNode {
  return <TypedFilter {...props} type="date" className="min-w-0 grow basis-36 sm:max-w-48" />;
}

/** `all` words the choice of no filter. Without it, the first option stands for that. */
export function SelectFilter(props: FilterProps & Options & { all?: string }): ReactNode {
  const { label, name, options, all } = props;
  const [filters, setFilters] = useFilters();
  return (
    <Select
      label={label}
      className="min-w-0 grow basis-36 sm:max-w-56"
      value={filters[name] ?? (all ? "" : Object.keys(options)[0])}
      onChange={({ target }) => setFilters({ [name]: target.value })}
    >
      {all && <option value="">{all}</option>}
      {Object.entries(options).map(([value, words]) => (
        <option key={value} value={value}>
          {words}
        </option>
      ))}
    </Select>
  );
}

/** The first is chosen while the address names none. */
export function Tabs({ label, name, options }: FilterProps & Options): ReactNode {
  const [filters, setFilters] = useFilters();
  const chosen = filters[name] ?? Object.keys(options)[0];
  return (
    <div
      role="group"
      aria-label={label}
      className="flex w-fit max-w-full flex-wrap rounded-control border border-line bg-sunken p-0.5"
    >
      {Object.entries(options).map(([value, words]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === chosen}
          onClick={() => setFilters({ [name]: value })}
          className="min-h-10 grow rounded-lg border border-transparent px-3.5 text-sm font-medium text-muted hover:text-ink aria-pressed:border-edge/60 aria-pressed:bg-surface aria-pressed:text-ink"
        >
          {words}
        </button>
      ))}
    </div>
  );
}

export function DayFilters(): ReactNode {
  return (
    <>
      <DayFilter label="From" name="from" />
      <DayFilter label="To" name="to" />
    </>
  );
}
