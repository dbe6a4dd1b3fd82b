import { checkRefundsJob } from "@/lib/billing/payments/deadlines";
import { checkPayment } from "@/lib/billing/reconciliation/check-payment";
import type { Lost } from "@/lib/billing/reconciliation/restore/rebook";
import { applyDispute } from "@/lib/billing/refunds/sync";
import { gatewayOf } from "@/lib/context";
import type { DisputePage, Paid } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { enqueue } from "@/lib/platform/queue/jobs";
import { bookLost, readRefunds } from "./lost";
import { pages, type Sweep, waitForTurn } from "./pages";

const BATCH_SIZE = 200;
const NO_REFERENCE = "no-reference";

/** The account may also take payments that have nothing to do with this product. */
const mayBeOurs = (reference: string | null): boolean => reference?.startsWith("NI-") ?? true;

export async function sweepPaid(sweep: Sweep): Promise<void> {
  const { listPaid } = gatewayOf(sweep.ctx, sweep);
  if (!listPaid) return oneByOne(sweep);
  const lost: Lost[] = [];
  for await (const page of pages(sweep, "list_paid", (cursor) => listPaid(sweep.span, cursor))) {
    const ours = page.payments.filter(({ reference }) => mayBeOurs(reference));
    const stored = await sweep.ctx.db.payment.findMany({
      where: { reference: { in: ours.map(({ reference }) => reference) } },
    });
    for (const listed of ours) {
      const payment = stored.find(({ reference }) => reference === listed.reference);
      sweep.report.examined += 1;
      if (payment) await compare(sweep, listed, payment).catch(sweep.carryOn);
      else lost.push({ gateway: sweep.gateway, paid: listed });
    }
    for (const reference of page.unreadable.filter(mayBeOurs)) {
      await askAfter(sweep, reference).catch(sweep.carryOn);
    }
  }
  await bookLost(sweep, lost);
}

/** Finds a chargeback whose webhook was lost, also on a payment older than the sweep's span. */
export async function sweepDisputes(sweep: Sweep): Promise<void> {
  const { listDisputes } = gatewayOf(sweep.ctx, sweep);
  if (!listDisputes) return;
  for await (const page of pages(sweep, "list_disputes", (cursor) =>
    listDisputes(sweep.span, cursor),
  )) {
    for (const listed of page.disputes) await compareDispute(sweep, listed).catch(sweep.carryOn);
    for (const reference of page.unreadable.filter(mayBeOurs)) {
      await flagUnreadable(sweep, "dispute", reference);
    }
  }
}

async function compareDispute(
  { ctx, gateway }: Sweep,
  { reference, dispute }: DisputePage["disputes"][number],
): Promise<void> {
  const payment = await ctx.db.payment.findUnique({ where: { reference, gateway } });
  if (payment?.effect) await applyDispute(ctx, payment, dispute, { listed: true });
}

async function compare(
  sweep: Sweep,
  { reference, reversed }: Paid,
  payment: Payment,
): Promise<void> {
  if (!payment.effect) await recheck(sweep, payment);
  else if (!reversed || payment.status === "refunded") return;
  else if (sweep.urgent) await readRefunds(sweep, reference);
  else await enqueue(sweep.ctx.db, [checkRefundsJob(reference)]);
}

/** A payment that the list garbles may still read well when it is looked up alone. */
async function askAfter(sweep: Sweep, reference: string | null): Promise<void> {
  sweep.report.examined += 1;
  const payment = reference && (await sweep.ctx.db.payment.findUnique({ where: { reference } }));
  if (!payment || !(await recheck(sweep, payment)))
    await flagUnreadable(sweep, "payment", reference);
}

async function flagUnreadable(
  sweep: Sweep,
  record: "payment" | "dispute",
  reference: string | null,
): Promise<void> {
  const { ctx } = sweep;
  const name = reference ?? NO_REFERENCE;
  noteUnchecked(sweep, name);
  await raiseFlag(ctx.db, {
    kind: "unreadable_record",
    subject: `${record}:${name}`,
    reference: reference ?? undefined,
    message: `${gatewayOf(ctx, sweep).name} lists a ${record} that could not be read.`,
  });
}

function noteUnchecked({ report }: Sweep, reference: string): void {
  if (!report.unchecked.includes(reference)) report.unchecked.push(reference);
}

/** For a gateway that has no list. It finds refunds too, of which such a gateway may tell nothing. */
async function oneByOne(sweep: Sweep): Promise<void> {
  const { ctx, gateway, span, report } = sweep;
  for (let after: string | undefined = ""; after !== undefined;) {
    const batch: Payment[] = await ctx.db.payment.findMany({
      where: {
        gateway,
        id: { gt: after },
        openedAt: { gte: span.from, lte: span.to },
        status: { not: "refunded" },
      },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
    });
    for (const payment of batch) await recheck(sweep, payment).catch(sweep.carryOn);
    report.examined += batch.length;
    after = batch.at(-1)?.id;
  }
}

/** Tells whether the gateway answered. */
async function recheck(sweep: Sweep, before: Payment): Promise<boolean> {
  await waitForTurn(sweep, "lookup");
  const { payment, outcome } = await checkPayment(sweep.ctx, before, { type: "system" });
  if (payment.effect && !before.effect) sweep.report.repaired.push(payment.reference);
  const answered = outcome !== "unknown" && outcome !== "unavailable";
  if (!answered) noteUnchecked(sweep, payment.reference);
  return answered;
}
