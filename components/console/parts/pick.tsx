"use client";

import { type ReactNode, useState } from "react";
import { ChoiceRows } from "@/components/ui/choice";

interface PickProps {
  legend: string;
  name: string;
  options: Record<string, { label: string; hint: string }>;
  initial: string;
}

/** One of a few, as a named input of a form. */
export function Pick({ legend, name, options, initial }: PickProps): ReactNode {
  const [value, setValue] = useState(initial);
  const rows = Object.entries(options).map(([value, option]) => ({ value, ...option }));
  return (
    <div>
      <ChoiceRows legend={legend} options={rows} value={value} onChange={setValue} />
      <input type="hidden" name={name} value={value} />
    </div>
  );
}
