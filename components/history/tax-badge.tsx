import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { TaxView } from "@/lib/contract/tax";

const STATES = {
  signed: { label: "eTIMS signed", tone: "good" },
  pending: { label: "Awaiting eTIMS", tone: "warn" },
  failed: { label: "Not signed", tone: "bad" },
} as const;

export function TaxBadge({ status }: Pick<TaxView, "status">): ReactNode {
  return <Badge tone={STATES[status].tone}>{STATES[status].label}</Badge>;
}
