import type { Context } from "@/lib/context";
import { iso } from "@/lib/contract/format";
import type { DisputeList, OpenOrClosed } from "@/lib/contract/operator/work";
import { pageOf } from "@/lib/contract/paging";
import { toMajor } from "@/lib/pricing/money";

/** Open ones by the nearest deadline; the others by their latest news. */
export async function listDisputes({ db }: Context, query: OpenOrClosed): Promise<DisputeList> {
  const page = pageOf(query);
  const open = query.status !== "closed";
  const where = open ? ({ status: "open" } as const) : ({ status: { not: "open" } } as const);
  const organization = { select: { name: true } };
  const [disputes, total] = await Promise.all([
    db.dispute.findMany({
      where,
      include: { payment: { select: { reference: true, currency: true, organization } } },
      orderBy: [open ? { dueAt: "asc" } : { updatedAt: "desc" }, { gatewayId: "asc" }],
      ...page.rows,
    }),
    db.dispute.count({ where }),
  ]);
  const data = disputes.map(({ payment, gatewayId, organizationId, ...dispute }) => ({
    gatewayId,
    organizationId,
    organizationName: payment.organization.name,
    reference: payment.reference,
    status: dispute.status,
    reopened: dispute.reopened,
    amount: toMajor(dispute.amount),
    currency: payment.currency,
    dueAt: iso(dispute.dueAt),
    createdAt: dispute.createdAt.toISOString(),
  }));
  return { success: true, data, paging: page.describe(total) };
}
