import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { PaymentView } from "@/lib/contract/payments";

export const STATUSES: Record<PaymentView["status"], { label: string; tone: Tone }> = {
  paid: { label: "Paid", tone: "good" },
  pending: { label: "Pending", tone: "warn" },
  failed: { label: "Failed", tone: "bad" },
  refunded: { label: "Refunded", tone: "neutral" },
};

export function StatusBadge({ payment }: { payment: PaymentView }): ReactNode {
  const { label, tone } = STATUSES[payment.status];
  const inPart = payment.status === "paid" && payment.refundedAmount > 0;
  return <Badge tone={tone}>{inPart ? "Part refunded" : label}</Badge>;
}
