import type { Seller } from "@/components/billing/seller-contact";
import { appContext } from "@/lib/runtime";

/** The seller, as payers' pages name them. */
export function sellerOnPages(): Seller {
  const { seller, sellerPhone } = appContext().settings;
  return { name: seller.name, email: seller.email, phone: sellerPhone };
}
