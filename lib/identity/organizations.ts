import type { OrganizationRequest, OrganizationView } from "@/lib/contract/identity";
import type { Transaction } from "@/lib/platform/db/client";
import { newId } from "@/lib/platform/ids";

export async function createOrganization(
  db: Transaction,
  ownerId: string,
  { name, currency = "KES" }: OrganizationRequest,
): Promise<OrganizationView> {
  const id = newId("org");
  await db.organization.create({
    data: { id, name, currency, memberships: { create: { userId: ownerId, role: "owner" } } },
    select: { id: true },
  });
  return { id, name, currency, role: "owner" };
}

/** In the order in which the user joined them. */
export function listOrganizations(db: Transaction, userId: string): Promise<OrganizationView[]> {
  return db.$queryRaw<OrganizationView[]>`
    SELECT o.id, o.name, o.currency::text, m.role::text
    FROM memberships m JOIN organizations o ON o.id = m.organization_id
    WHERE m.user_id = ${userId} ORDER BY m.created_at, o.id`;
}
