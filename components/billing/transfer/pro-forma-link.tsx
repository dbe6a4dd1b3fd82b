import type { ReactNode } from "react";
import { buttonClass } from "@/components/ui/button";
import { Icon } from "@/components/ui/icon";

export function ProFormaLink({ href }: { href: string }): ReactNode {
  return (
    <a href={href} target="_blank" className={buttonClass({ variant: "primary" })}>
      <Icon name="download" className="size-4" /> Pro forma invoice
    </a>
  );
}
