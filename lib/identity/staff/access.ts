import type { KeyScope, StaffRole } from "@/lib/contract/operator/staff";

/** The staff roles and the key scopes that reach each kind of operator route. */
export const OPERATOR_ACCESS = {
  "operator:entitlements": {
    roles: ["admin", "support", "viewer"],
    scopes: ["entitlements", "read", "write"],
  },
  "operator:read": { roles: ["admin", "support", "viewer"], scopes: ["read", "write"] },
  "operator:support": { roles: ["admin", "support"], scopes: ["write"] },
  "operator:admin": { roles: ["admin"], scopes: ["write"] },
  /** Staff and keys. No key reaches these, so a stolen one cannot outlive its revocation. */
  "operator:manage": { roles: ["admin"], scopes: [] },
  /** One's own authenticator app. The only routes that are open before its code is given. */
  "operator:self": { roles: ["admin", "support", "viewer"], scopes: [] },
} as const satisfies Record<string, { roles: readonly StaffRole[]; scopes: readonly KeyScope[] }>;

export type OperatorAccess = keyof typeof OPERATOR_ACCESS;

export const isOperatorAccess = (access: string): access is OperatorAccess =>
  access in OPERATOR_ACCESS;

export const reaches = (roleOrScope: StaffRole | KeyScope, access: OperatorAccess): boolean =>
  Object.values(OPERATOR_ACCESS[access]).some((allowed: readonly string[]) =>
    allowed.includes(roleOrScope),
  );
