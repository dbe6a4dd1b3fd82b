import { tidyReceipt, unknownReceipt } from "@/lib/billing/transfers/receipt";
import type { Context } from "@/lib/context";
import { typedNumber } from "@/lib/contract/fields";
import type {
  TransfersQuery,
  TransfersReply,
  TransferView,
} from "@/lib/contract/operator/transfers";
import { pageOf } from "@/lib/contract/paging";
import { daysIn } from "@/lib/invoices/local-days";
import type { Prisma, Transfer } from "@/lib/platform/db/generated/client";
import { toMajor, toMinor } from "@/lib/pricing/money";
import { suggestOwners } from "./suggest";

const include = { organization: { select: { name: true } } };

type Stored = Transfer & { organization: { name: string } | null };

async function toViews({ db }: Context, transfers: Stored[]): Promise<TransferView[]> {
  const payments = await db.payment.findMany({
    where: { id: { in: transfers.flatMap(({ paymentId }) => paymentId ?? []) } },
    select: { id: true, reference: true },
  });
  return transfers.map((transfer) => ({
    receipt: transfer.receipt,
    channel: transfer.channel,
    source: transfer.source,
    status: transfer.status === "queued" ? "booked" : transfer.status,
    amount: toMajor(transfer.amount),
    reversedAmount: toMajor(transfer.reversedAmount),
    fee: toMajor(transfer.fee),
    currency: "KES",
    account: transfer.account,
    payer: transfer.payer,
    paidAt: transfer.paidAt.toISOString(),
    organizationId: transfer.organizationId,
    organizationName: transfer.organization?.name ?? null,
    reference: payments.find(({ id }) => id === transfer.paymentId)?.reference ?? null,
  }));
}

export async function showTransfer(ctx: Context, written: string): Promise<TransferView> {
  const receipt = tidyReceipt(written);
  const found = await ctx.db.transfer.findMany({ where: { receipt }, include });
  const [view] = await toViews(ctx, found);
  if (!view) throw unknownReceipt(receipt);
  return view;
}

function mentioning(search: string): Prisma.TransferWhereInput[] {
  const literal = (text: string): string => text.replace(/[\\%_]/g, "\\$&");
  const part = { contains: literal(search), mode: "insensitive" } as const;
  const major = typedNumber(search);
  const isAmount = typeof major === "number" && Number.isSafeInteger(toMinor(major));
  return [
    { receipt: { contains: literal(tidyReceipt(search)) } },
    { account: part },
    { payer: part },
    ...(isAmount ? [{ amount: toMinor(major) }] : []),
  ];
}

/** Newest first. */
export async function listTransfers(ctx: Context, query: TransfersQuery): Promise<TransfersReply> {
  const { status, channel, organizationId, search } = query;
  const where: Prisma.TransferWhereInput = {
    status: status === "booked" ? { in: ["booked", "queued"] } : status,
    channel,
    organizationId,
    paidAt: daysIn("KES", query),
    OR: search ? mentioning(search) : undefined,
  };
  const page = pageOf(query);
  const orderBy = [{ paidAt: "desc" }, { receipt: "desc" }] as const;
  const [rows, total, waiting] = await Promise.all([
    ctx.db.transfer.findMany({ where, include, orderBy: [...orderBy], ...page.rows }),
    ctx.db.transfer.count({ where }),
    ctx.db.transfer.aggregate({
      where: { status: "unmatched" },
      _count: true,
      _sum: { amount: true, reversedAmount: true },
    }),
  ]);
  const suggestions = await suggestOwners(
    ctx,
    rows.filter((row) => row.status === "unmatched"),
  );
  const views = await toViews(ctx, rows);
  return {
    success: true,
    data: views.map((view) => ({ ...view, suggestions: suggestions.get(view.receipt) ?? [] })),
    paging: page.describe(total),
    unmatched: {
      count: waiting._count,
      amount: toMajor((waiting._sum.amount ?? 0n) - (waiting._sum.reversedAmount ?? 0n)),
    },
  };
}
