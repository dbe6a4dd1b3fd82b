import type { Scope } from "@/lib/contract/identity";
import { Role } from "@/lib/platform/db/generated/enums";

/** The roles that hold each permission. */
export const PERMISSIONS = {
  "billing:read": ["owner", "admin", "billing"],
  "billing:pay": ["owner", "admin", "billing"],
  "members:read": ["owner", "admin", "billing"],
  "members:manage": ["owner", "admin"],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof PERMISSIONS;

export const can = (role: Role, permission: Permission): boolean =>
  (PERMISSIONS[permission] as readonly Role[]).includes(role);

/** A token's scope narrows what its user's role allows, and never widens it. */
export const scopeCovers = (scope: Scope, permission: Permission): boolean =>
  scope === "all" || scope === permission || permission === "billing:read";

/** The roles that someone may give, change or take away. Only an owner deals with owners. */
export function rolesManagedBy(role: Role): Role[] {
  if (!can(role, "members:manage")) return [];
  return Object.values(Role).filter((other) => other !== "owner" || role === "owner");
}
