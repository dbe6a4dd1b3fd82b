import type { OrganizationRequest, OrganizationView } from "@/lib/contract/identity";
import type { Transaction } from "@/lib/platform/db/client";
import { newId } from "@/lib/platform/ids";

/** A user, as far as one cookie or token of theirs reaches. */
export interface Reach {
  id: string;
  proved: boolean;
  onlyOrganizationId?: string | null;
}

/** If the owner has proved their mailbox, only sessions and tokens with that proof reach it. */
export async function createOrganization(
  db: Transaction,
  owner: Reach,
  { name, currency = "KES" }: OrganizationRequest,
): Promise<OrganizationView> {
  const id = newId("org");
  const membership = { userId: owner.id, role: "owner", needsProof: owner.proved } as const;
  await db.organization.create({
    data: { id, name, currency, memberships: { create: membership } },
    select: { id: true },
  });
  return { id, name, currency, role: "owner" };
}

/** In the order in which the user joined them. */
export function listOrganizations(db: Transaction, user: Reach): Promise<OrganizationView[]> {
  return db.$queryRaw<OrganizationView[]>`
    SELECT o.id, o.name, o.currency::text, m.role::text
    FROM memberships m JOIN organizations o ON o.id = m.organization_id
    WHERE m.user_id = ${user.id} AND (${user.proved} OR NOT m.needs_proof)
      AND o.id = coalesce(${user.onlyOrganizationId ?? null}, o.id)
    ORDER BY m.created_at, o.id`;
}

/** The lock that the books are opened under, for a change that need not load them. */
export async function lockOrganization(tx: Transaction, organizationId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM organizations WHERE id = ${organizationId} FOR NO KEY UPDATE`;
}
