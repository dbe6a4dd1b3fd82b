import type { PayTo } from "@/lib/contract/transfers";
import type { Settings } from "@/lib/platform/settings";

/** Where an organization can push its money. Null when the seller takes none, and outside Kenya. */
export function payTo(
  { transfers }: Settings,
  { accountNumber }: { accountNumber: string | null },
): PayTo | null {
  if (!transfers || !accountNumber) return null;
  return { shortCode: transfers.shortCode, accountNumber, bankDetails: transfers.bankDetails };
}
