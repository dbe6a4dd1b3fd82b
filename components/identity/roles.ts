import type { Role } from "@/lib/platform/db/generated/enums";

export const ROLES: Record<Role, { label: string; meaning: string }> = {
  owner: { label: "Owner", meaning: "Pays, and manages the whole team." },
  admin: { label: "Admin", meaning: "Pays, and manages everyone but owners." },
  billing: { label: "Billing", meaning: "Pays, and sees plans and invoices." },
  member: { label: "Member", meaning: "Has no access to billing." },
};
