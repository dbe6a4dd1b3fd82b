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
  { group: "Customers", href: "/console/past-due", label: "Past due" },
  { group: "Customers", href: "/console/renewals", label: "Renewals" },
  { group: "Customers", href: "/console/flags", label: "Flags" },

  { group: "Money", href: "/console/payments", label: "Payments" },
  { group: "Money", href: "/console/transfers", label: "Transfers", service: "transfers" },
  { group: "Money", href: "/console/disputes", label: "Disputes" },
  { group: "Money", href: "/console/finance", label: "Finance" },
  { group: "Money", href: "/console/tax", label: "Tax invoices", service: "tax" },

  { group: "Product", href: "/console/catalog", label: "Catalog" },
  { group: "Product", href: "/console/coupons", label: "Coupons" },
  { group: "Product", href: "/console/webhooks", label: "Webhooks" },

  { group: "Access", href: "/console/staff", label: "Staff", needs: "admin" },
  { group: "Access", href: "/console/keys", label: "Keys", needs: "admin" },
  { group: "Access", href: "/console/log", label: "Log" },
];
