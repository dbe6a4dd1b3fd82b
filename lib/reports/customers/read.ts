import { methodView } from "@/lib/billing/methods/list";
import { readDetails } from "@/lib/billing/preferences/details";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import type { Context } from "@/lib/context";
import type { CustomerView } from "@/lib/contract/operator/customers";
import { listMembers } from "@/lib/identity/members";
import { noSuchOrganization } from "@/lib/platform/errors";
import { toMajor } from "@/lib/pricing/money";
import { flagView } from "../work/flags";
import { customerRows } from "./rows";

export async function readCustomerView(
  ctx: Context,
  organizationId: string,
): Promise<CustomerView> {
  const { db, settings } = ctx;
  const [found] = await customerRows(ctx, [organizationId]);
  if (!found) throw noSuchOrganization(organizationId);
  const { row, snapshot } = found;
  const [organization, details, members, flags, { _sum: paid }] = await Promise.all([
    db.organization.findUniqueOrThrow({ where: { id: organizationId } }),
    readDetails(ctx, organizationId),
    listMembers(ctx, organizationId),
    db.flag.findMany({
      where: { organizationId, resolvedAt: null },
      orderBy: { createdAt: "asc" },
    }),
    db.payment.aggregate({
      where: { organizationId, status: { in: ["paid", "refunded"] } },
      _sum: { receivedAmount: true, refundedAmount: true },
    }),
  ]);
  return {
    ...row,
    createdAt: organization.createdAt.toISOString(),
    accountNumber: settings.transfers && organization.accountNumber,
    details,
    subscription: subscriptionView(snapshot, settings.mpesaCap),
    methods: snapshot.customer.methods.map((method) => methodView(snapshot, method)),
    members,
    totalPaid: toMajor((paid.receivedAmount ?? 0n) - (paid.refundedAmount ?? 0n)),
    flags: flags.map((flag) => flagView(flag, row.name)),
  };
}
