import { readCustomer, type Snapshot } from "@/lib/billing/books/load";
import { subscriptionState } from "@/lib/billing/subscriptions/view";
import type { Context } from "@/lib/context";
import type { CustomerRow } from "@/lib/contract/operator/customers";

/** Customers as lists show them, in the order given, each with the books that it was read from. */
export async function customerRows(
  ctx: Context,
  ids: string[],
): Promise<{ row: CustomerRow; snapshot: Snapshot }[]> {
  const [snapshots, owners] = await Promise.all([
    Promise.all(ids.map((id) => readCustomer(ctx, id))),
    ctx.db.$queryRaw<{ id: string; email: string }[]>`
      SELECT DISTINCT ON (organization_id) organization_id AS id, email
      FROM memberships m JOIN users u ON u.id = user_id
      WHERE organization_id = ANY (${ids}::text[]) AND role = 'owner'
      ORDER BY organization_id, m.created_at, u.id`,
  ]);
  return snapshots.map((snapshot) => {
    const { id, name, currency, billingEmail, methods, subscription } = snapshot.customer;
    const state = subscriptionState(snapshot.customer);
    const { plan, planName, seats, billingCycle, amount } = state;
    const { hasAccess, onHold, paidThrough, creditBalance } = state;
    const row: CustomerRow = {
      id,
      name,
      currency,
      status: subscription ? state.status : "free",
      ...{ hasAccess, onHold, plan, planName, seats, billingCycle, amount },
      paidThrough,
      creditBalance,
      contact: {
        email: billingEmail ?? owners.find((owner) => owner.id === id)?.email ?? null,
        phone: methods.find(({ phone }) => phone)?.phone ?? null,
      },
    };
    return { row, snapshot };
  });
}
