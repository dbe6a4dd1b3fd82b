import type { Power } from "../parts/staff";

export interface Section {
  group: "Customers" | "Money" | "Product" | "Access" | null;
  href: string;
  label: string;
  needs?: Power;
  /** Hidden unless this optional service is set up: see app/console/services.ts. */
  service?: string;
}

/** The console's navigation, in order. */
export const SECTIONS: Section[] = [
  { group: null, href: "/console", label: "Overview" },

  { group: "Customers", href: "/console/customers", label: "Customers" },

  { group: "Money", href: "/console/payments", label: "Payments" },

  { group: "Product", href: "/console/catalog", label: "Catalog" },
  { group: "Product", href: "/console/coupons", label: "Coupons" },

  { group: "Access", href: "/console/staff", label: "Staff", needs: "admin" },
  { group: "Access", href: "/console/keys", label: "Keys", needs: "admin" },
  { group: "Access", href: "/console/log", label: "Log" },
];
