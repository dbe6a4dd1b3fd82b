import type { Books } from "@/lib/billing/books/books";
import { heedThrottle, laneOf, takeTurn } from "@/lib/billing/payments/call/pace";
import { checkRefundsJob, SILENCE_LIMIT_MS } from "@/lib/billing/payments/deadlines";
import { transact } from "@/lib/billing/subscriptions/transact";
import { type Context, gatewayOf } from "@/lib/context";
import { chargebackId, disputeIdOf } from "@/lib/gateways/chargeback-id";
import type { Answer, GatewayDispute, GatewayRefund } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { newId } from "@/lib/platform/ids";
import { addMs, DAY_MS, HOUR_MS, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";
import type { Minor } from "@/lib/pricing/money";
import { recordDispute } from "./disputes";
import { flagOverReturned, updateRefund } from "./update";

/** How long a refund of unknown outcome may be missing from the gateway's list. */
const UNLISTED_LIMIT_MS = 10 * MINUTE_MS;
const UNFINISHED_LIMIT_MS = 14 * DAY_MS;

function withBooks<T>(
  ctx: Context,
  payment: Payment,
  work: (books: Books) => Promise<T>,
): Promise<T> {
  const { organizationId } = payment;
  return transact(ctx, { organizationId, actor: { type: "gateway" } }, work);
}

/** The gateway's figure can include a fee that it passed on, which was never in our books. */
async function bookable(books: Books, payment: Payment, reported: GatewayRefund): Promise<Minor> {
  const { receivedAmount, refundedAmount } = await books.tx.payment.findUniqueOrThrow({
    where: { id: payment.id },
  });
  const amount = Math.min(reported.amount, Number(receivedAmount - refundedAmount));
  if (amount < Math.min(reported.amount, Number(receivedAmount))) {
    await flagOverReturned(books, payment, `${payment.id}:${reported.gatewayId}`);
  }
  return amount;
}

/** Books a refund that the gateway reports, whoever started it. */
async function takeIn(books: Books, payment: Payment, reported: GatewayRefund): Promise<void> {
  const disputeId = disputeIdOf(reported.gatewayId);
  const source = disputeId ? "chargeback" : "gateway";
  if (disputeId && reported.status !== "failed") {
    // Its refund can be heard of first, or alone.
    const lost = { gatewayId: disputeId, status: "lost", amount: reported.amount } as const;
    await recordDispute(books, payment, lost);
  }
  const known = await books.tx.refund.findMany({ where: { paymentId: payment.id } });
  const match =
    known.find(({ gatewayId }) => gatewayId === reported.gatewayId) ??
    known.find(({ id, gatewayId }) => id === reported.refundId && gatewayId === null) ??
    // Not every report carries our id, and one refund at most is unanswered at a time.
    known.find(
      ({ status, amount }) =>
        source === "gateway" && status === "requested" && Number(amount) === reported.amount,
    );
  if (match) {
    await updateRefund(books, match, reported);
    return;
  }
  // A failed one is kept too, so that older news of it cannot open it again.
  const amount =
    reported.status === "failed" ? reported.amount : await bookable(books, payment, reported);
  if (amount <= 0) return;
  const refund = await books.tx.refund.create({
    data: {
      id: newId("re"),
      paymentId: payment.id,
      organizationId: payment.organizationId,
      status: "requested",
      source,
      amount,
      gatewayId: reported.gatewayId,
      createdAt: books.ctx.now(),
    },
  });
  await updateRefund(books, refund, reported);
}

/** For a refund that a signed webhook describes in full. */
export function applyRefundEvent(
  ctx: Context,
  payment: Payment,
  refund: GatewayRefund,
): Promise<void> {
  return withBooks(ctx, payment, async (books) => {
    const { reference } = payment;
    // The event does not say whether it is a dispute's own refund, and the list does.
    if (await books.tx.dispute.findFirst({ where: { paymentId: payment.id } })) {
      books.jobs.push(checkRefundsJob(reference));
      return;
    }
    await takeIn(books, payment, refund);
    if (refund.status === "processed") return;
    books.jobs.push(checkRefundsJob(reference, addMs(ctx.now(), MINUTE_MS)));
  });
}

/** `listed` says that it comes from the gateway's list, and not from a webhook that may be old. */
export function applyDispute(
  ctx: Context,
  payment: Payment,
  dispute: GatewayDispute,
  { listed = false } = {},
): Promise<void> {
  return withBooks(ctx, payment, async (books) => {
    const amount = dispute.amount || Number(payment.receivedAmount);
    await recordDispute(books, payment, { ...dispute, amount }, listed);
    if (dispute.status !== "lost") return;
    const gatewayId = chargebackId(dispute.gatewayId);
    await takeIn(books, payment, { gatewayId, refundId: null, amount, status: "processed" });
  });
}

/** Books what the gateway lists for a payment. */
export async function readBackRefunds(
  ctx: Context,
  payment: Payment,
): Promise<Answer<GatewayRefund[]>> {
  const askedAt = ctx.now();
  const answer = await gatewayOf(ctx, payment).listRefunds(payment);
  await heedThrottle(ctx, laneOf(payment, "list_refunds"), answer);
  if (answer.outcome !== "ok") return answer;

  await withBooks(ctx, payment, async (books) => {
    for (const reported of answer.value) await takeIn(books, payment, reported);
    const lte = addMs(askedAt, -UNLISTED_LIMIT_MS);
    const unlisted = await books.tx.refund.findMany({
      where: { paymentId: payment.id, status: "requested", createdAt: { lte } },
    });
    const failureReason = "It never reached the gateway.";
    for (const refund of unlisted) {
      await updateRefund(books, refund, { status: "failed", failureReason });
    }
  });
  return answer;
}

/** Brings a payment's refunds in line with the gateway's list. Returns when to look again, if ever. */
export async function checkRefunds(ctx: Context, reference: string): Promise<Date | null> {
  const payment = await ctx.db.payment.findUnique({ where: { reference } });
  if (!payment?.effect) return null;
  const busyUntil = await takeTurn(ctx, laneOf(payment, "list_refunds"));
  if (busyUntil) return busyUntil;
  const askedAt = ctx.now();
  const answer = await readBackRefunds(ctx, payment);
  const open = await ctx.db.refund.findMany({
    where: { paymentId: payment.id, status: { in: ["requested", "pending"] } },
  });

  if (open.length === 0) {
    if (answer.outcome === "ok") return null;
    throw new Error(`Refunds of ${reference} could not be listed: ${answer.reason}`);
  }
  const age = Math.min(...open.map(({ createdAt }) => msBetween(createdAt, askedAt)));
  if (age >= (answer.outcome === "ok" ? UNFINISHED_LIMIT_MS : SILENCE_LIMIT_MS)) {
    await raiseFlag(ctx.db, {
      kind: "gateway_silent",
      subject: `refund:${reference}`,
      message:
        answer.outcome === "ok"
          ? "The gateway has not finished a refund in two weeks."
          : `A refund is unfinished after a day, and the gateway cannot be asked: ${answer.reason}`,
      organizationId: payment.organizationId,
      reference,
    });
  }
  return addMs(ctx.now(), Math.min(6 * HOUR_MS, Math.max(5000, age / 2)));
}
