import type { SavedMethod } from "@/lib/billing/books/customer";
import type { Context } from "@/lib/context";
import type { MethodView } from "@/lib/contract/methods";
import { Prisma } from "@/lib/platform/db/generated/client";
import { readRows } from "@/lib/platform/db/read";
import { methodLabel } from "./describe";

type Row = Omit<SavedMethod, "email" | "encryptedToken"> & { isDefault: boolean };

export async function listMethods(ctx: Context, organizationId: string): Promise<MethodView[]> {
  const rows = await readRows<Row>(
    ctx.pool,
    Prisma.sql`
    SELECT m.id, m.channel::text, m.brand, m.last4, m.exp_month AS "expMonth",
      m.exp_year AS "expYear", m.phone, m.blocked_reason AS "blockedReason",
      m.id = coalesce(o.chosen_method_id, o.last_used_method_id, '') AS "isDefault"
    FROM payment_methods m JOIN organizations o ON o.id = m.organization_id
    WHERE m.organization_id = ${organizationId} AND m.removed_at IS NULL
    ORDER BY m.id`,
  );
  return rows.map((row) => ({
    id: row.id,
    channel: row.channel,
    cardType: row.brand,
    last4: row.last4,
    expMonth: row.expMonth,
    expYear: row.expYear,
    network: row.brand,
    phone: row.phone,
    label: methodLabel(row),
    isDefault: row.isDefault,
    blockedReason: row.blockedReason,
  }));
}
