import type { Books } from "@/lib/billing/books/books";
import { openBooks } from "@/lib/billing/books/open";
import { isAutomatic } from "@/lib/billing/payments/record/order";
import { randomReference } from "@/lib/billing/payments/record/reference";
import { readVoucher, type Voucher } from "@/lib/billing/payments/record/voucher";
import { close, release } from "@/lib/billing/payments/settle/close";
import { settle } from "@/lib/billing/payments/settle/settle";
import type { Actor, Context } from "@/lib/context";
import type { GatewayId, Paid } from "@/lib/gateways/gateway";
import { type Payment, Prisma } from "@/lib/platform/db/generated/client";
import { insertRows, writeTogether } from "@/lib/platform/db/writes";
import { resolveFlag } from "@/lib/platform/flags";
import { newId } from "@/lib/platform/ids";
import { later } from "@/lib/pricing/calendar";
import { flagUnknown } from "./flag-unknown";
import { noticeLoss } from "./notice";
import { replay } from "./replay";

const GATEWAY: Actor = { type: "gateway" };

export interface Lost {
  gateway: GatewayId;
  paid: Paid;
  /** Whose it is, where the voucher does not say or names an organization that is lost too. */
  organizationId?: string;
}

/** Whether the money was taken for an earlier try, which had this renewal's reference before a restore. */
export function paidForAnother(ctx: Context, payment: Payment, paid: Paid): boolean {
  const voucher = isAutomatic(payment) && !payment.effect && readVoucher(ctx.settings, paid);
  return !!voucher && voucher.payment.id !== payment.id;
}

/**
 * Books again a payment that the gateway has and the books have lost, as of when it was paid. One
 * whose organization is not known is flagged instead, and gives null.
 */
export async function rebook(ctx: Context, lost: Lost): Promise<Payment | null> {
  const { paid } = lost;
  const voucher = readVoucher(ctx.settings, paid);
  const openedAt = voucher ? new Date(voucher.payment.openedAt) : (paid.paidAt ?? ctx.now());
  const organizationId = lost.organizationId ?? voucher?.organization.id;
  if (organizationId) await noticeLoss(ctx, openedAt);
  if (!organizationId || !(await ctx.db.organization.count({ where: { id: organizationId } }))) {
    await flagUnknown(ctx, paid, voucher);
    return null;
  }

  const latest = await ctx.db.event.findFirst({
    where: { organizationId },
    orderBy: { id: "desc" },
  });
  const paidAt = later(paid.paidAt ?? openedAt, latest?.createdAt ?? openedAt);
  const then = paidAt < ctx.now() ? { ...ctx, now: () => paidAt } : ctx;
  const payment = await openBooks(then, { organizationId, actor: GATEWAY }, (books) =>
    recordAgain(books, lost, voucher, latest?.createdAt ?? null),
  );
  await resolveFlag(ctx.db, `unknown_payment:${paid.reference}`, ctx.now());
  return settle(then, payment, paid, GATEWAY);
}

/** With no voucher to say what it was for, the money becomes credit. */
function topUp({ customer, now }: Books, { gateway, paid }: Lost): Partial<Payment> {
  return {
    id: newId("pay"),
    reference: paid.reference,
    purpose: "top_up",
    flow: "checkout",
    currency: customer.currency,
    gateway,
    amount: BigInt(paid.amount),
    order: { purpose: "top_up" },
    description: "Credit top-up",
    createdAt: now,
    openedAt: now,
  };
}

async function recordAgain(
  books: Books,
  lost: Lost,
  voucher: Voucher | null,
  lastEventAt: Date | null,
): Promise<Payment> {
  const { ctx, tx, customer } = books;
  const where = { reference: lost.paid.reference };
  const present = await tx.payment.findUnique({ where });
  if (present && !paidForAnother(ctx, present, lost.paid)) return present;
  if (present) {
    release(books, present);
    await close(books, present, {
      status: "unsent",
      reference: randomReference(),
      inDoubt: false,
      watchUntil: null,
    });
  }

  const fields = Object.entries(voucher?.payment ?? topUp(books, lost));
  const row = Object.fromEntries(fields.filter(([name]) => name in Prisma.PaymentScalarFieldEnum));
  const methodId = typeof row.methodId === "string" ? row.methodId : "";
  const hasMethod = await tx.paymentMethod.count({
    where: { id: methodId, organizationId: customer.id },
  });
  // Closed, so that it reserves nothing; watched, so that it is settled even after a crash here.
  const reopened = {
    organizationId: customer.id,
    methodId: hasMethod ? methodId : null,
    status: "unsent",
    creditReserved: 0n,
    inDoubt: false,
    watchUntil: ctx.now(),
  };
  await writeTogether(tx, [insertRows("payments", [{ ...row, ...reopened } as Payment])]);
  const payment = await tx.payment.findUniqueOrThrow({ where });
  if (voucher) await replay(books, payment, voucher, lastEventAt);
  return payment;
}
