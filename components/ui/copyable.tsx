"use client";

import { type ReactNode, useRef, useState } from "react";
import { Button } from "./button";

export function Copyable({ name, text }: { name: string; text: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  const [label, setLabel] = useState(`Copy ${name}`);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setLabel("Copied");
    } catch {
      // A page served over plain http has no clipboard, and a browser may refuse it.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setLabel("Selected: now copy it");
    }
  }
  return (
    <div className="flex flex-wrap items-center gap-3 rounded-xl bg-sunken p-3.5">
      <code ref={code} className="min-w-0 flex-1 basis-56 text-sm whitespace-pre-wrap select-all">
        {text}
      </code>
      <Button size="small" onClick={copy}>
        <span aria-live="polite">{label}</span>
      </Button>
    </div>
  );
}
