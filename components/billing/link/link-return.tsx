"use client";

import type { ComponentProps, ReactNode } from "react";
import { useReady } from "@/components/ui/use-ready";
import { recall } from "../pay/storage";
import { LinkWait } from "./link-wait";
import { LINK_SLOT } from "./use-link-checkout";

/** A payment whose page no longer has a bill to offer: back from a gateway, or the link is spent. */
export function LinkReturn(
  props: Pick<ComponentProps<typeof LinkWait>, "reference" | "cameBack" | "sandboxUrl">,
): ReactNode {
  const link = useReady() ? recall("sessionStorage", LINK_SLOT) : null;
  return <LinkWait {...props} onRetry={link ? () => location.assign(link) : undefined} />;
}
