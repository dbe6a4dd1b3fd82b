import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PlainFrame } from "@/components/shell/plain-frame";
import { buttonClass } from "@/components/ui/button";

export const metadata: Metadata = { title: "Page not found" };

export default function NotFound(): ReactNode {
  return (
    <PlainFrame
      title="Page not found"
      description="The link may be mistyped, or meant for someone in another organization."
    >
      {/* A plain link, because every page loads the script that this one needs. */}
      <a href="/billing" className={buttonClass({ variant: "primary", className: "w-full" })}>
        Go to billing
      </a>
    </PlainFrame>
  );
}
