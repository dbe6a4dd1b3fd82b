import type { Books } from "@/lib/billing/books/books";
import type { Source } from "./source";

/** The address that the gateway knows a payment's payer by. */
export async function payerEmail(
  { ctx, tx, customer, caller }: Books,
  source: Source,
): Promise<string | null> {
  // A saved card can be charged only with the address that it was authorized under.
  if ("method" in source && source.method?.email) return source.method.email;
  const { actor } = caller;
  if (actor.type === "pay_link" && source.flow === "checkout")
    return alias(ctx.settings.mailFrom, customer.id);
  if (customer.billingEmail) return customer.billingEmail;
  if (actor.type === "user") return actor.email;
  const owner = await tx.user.findFirst({
    where: { memberships: { some: { organizationId: customer.id, role: "owner" } } },
    orderBy: { id: "asc" },
  });
  return owner?.email ?? null;
}

/** A hosted page shows the address, and a link's holder may not learn a member's. */
function alias(mailFrom: string, organizationId: string): string {
  const [, name = "billing", domain = "example.com"] =
    /([^\s<@+]+)[^\s<@]*@([^\s>]+\.[a-z]{2,})>?$/i.exec(mailFrom) ?? [];
  return `${name}+${organizationId}@${domain}`;
}
