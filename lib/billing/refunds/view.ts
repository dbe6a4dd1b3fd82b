import type { RefundView } from "@/lib/contract/payments";
import type { Refund } from "@/lib/platform/db/generated/client";
import { toMajor } from "@/lib/pricing/money";

export const refundView = (refund: Refund, reference: string): RefundView => ({
  id: refund.id,
  reference,
  status: refund.status === "requested" ? "pending" : refund.status,
  source: refund.source,
  amount: toMajor(refund.amount),
  reason: refund.reason,
  createdAt: refund.createdAt.toISOString(),
});
