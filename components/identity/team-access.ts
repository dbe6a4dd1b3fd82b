import type { OrganizationView } from "@/lib/contract/identity";
import type { Role } from "@/lib/platform/db/generated/enums";

/** Who is looking at which team, and what they may do to it. */
export interface TeamAccess {
  organization: OrganizationView;
  userId: string;
  /** The roles that they may give, change or take away. */
  managed: Role[];
}
