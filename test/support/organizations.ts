import { randomBytes } from "node:crypto";
import type { Caller, Context } from "@/lib/context";
import { createOrganizationWithOwner } from "@/lib/identity/bootstrap";
import type { Currency } from "@/lib/pricing/money";

export interface OrgOptions {
  name?: string;
  currency?: Currency;
  ownerEmail?: string;
  /** Hashing one is slow, so the owner has none unless it is given. */
  password?: string;
}

export interface TestOrg {
  organizationId: string;
  userId: string;
  email: string;
  token: string;
  /** The owner, as billing functions take it. */
  caller: Caller;
}

export const uniqueEmail = (): string => `user-${randomBytes(6).toString("hex")}@example.com`;

export async function createOrg(ctx: Context, options: OrgOptions = {}): Promise<TestOrg> {
  const { name = "Test Organization", ownerEmail = uniqueEmail(), ...rest } = options;
  const created = await createOrganizationWithOwner(ctx, { name, ownerEmail, ...rest });
  const { organizationId, userId, token } = created;
  const actor = { type: "user", id: userId, email: ownerEmail } as const;
  return { organizationId, userId, token, email: ownerEmail, caller: { organizationId, actor } };
}
