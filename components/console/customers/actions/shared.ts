import type { CustomerRow } from "@/lib/contract/operator/customers";
import type { SubscriptionView } from "@/lib/contract/subscription";

export type Props = {
  customer: CustomerRow;
  /** Tells the buttons of a list apart. */ subject?: string;
};
export type Changed = { data: SubscriptionView };

export const about = ({ id }: CustomerRow, action: string): { path: string; needs: "support" } => ({
  path: `/organizations/${id}/${action}`,
  needs: "support",
});
