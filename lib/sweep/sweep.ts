import { setTimeout as sleep } from "node:timers/promises";
import { type Context, gatewayFor } from "@/lib/context";
import type { Payment } from "@/lib/db/generated/client";
import { enqueue } from "@/lib/db/jobs";
import type { Answer, DisputePage, PaidPage } from "@/lib/gateways/gateway";
import { raiseFlag } from "@/lib/ledger/flags";
import { DAY_MS, addDays, later, msBetween } from "@/lib/pricing/calendar";
import { CURRENCIES, type Currency, toMajor } from "@/lib/pricing/money";
import { applyDispute } from "@/lib/refunds/sync";
import { checkRefundsJob } from "@/lib/payments/deadlines";
import { heedThrottle, takeTurn } from "@/lib/payments/pace";
import { checkPayment, lookupLane } from "@/lib/payments/reconcile";

export const SWEEP_DAYS = 7;
/** Seven such slices reach past a yearly plan's end. */
const SLICE_DAYS = 60;
/** How long a bank may take to rule on a dispute. */
const DISPUTE_DAYS = 120;
const BATCH_SIZE = 200;

export interface SweepReport {
  examined: number;
  /** References that the gateway had as paid and we had not. */
  repaired: string[];
  /** References in our form that the gateway has and we do not. They are flagged. */
  unknown: string[];
  /** References that could not be checked this time. */
  unchecked: string[];
}

/** When the payments were begun. */
interface Span {
  from: Date;
  to: Date;
}

interface Sweep {
  ctx: Context;
  currency: Currency;
  span: Span;
  report: SweepReport;
}

type Part = [read: (sweep: Sweep) => Promise<void>, span: Span];

/** Compares the last days' payments with the gateways' own records, and repairs what we missed. */
export function sweepPayments(ctx: Context, days = SWEEP_DAYS): Promise<SweepReport> {
  return sweepParts(ctx, lastDays(ctx.now(), days));
}

/**
 * Also takes a seventh of the older payments, so that each is read about weekly: a checkout link can
 * be paid, and a payment refunded, months after it was begun.
 */
export async function sweepDaily(ctx: Context): Promise<SweepReport> {
  const now = ctx.now();
  const dayOfWeek = Math.floor(now.getTime() / DAY_MS) % 7;
  const to = addDays(now, -SWEEP_DAYS - dayOfWeek * SLICE_DAYS);
  const parts = lastDays(now, SWEEP_DAYS);
  // What the account took before our first payment is another system's, whatever its references.
  const first = await ctx.db.payment.findFirst({ orderBy: { id: "asc" } });
  if (first && first.openedAt <= to) {
    parts.push([sweepPaid, { from: later(first.openedAt, addDays(to, -SLICE_DAYS)), to }]);
  }
  return sweepParts(ctx, parts);
}

function lastDays(now: Date, days: number): Part[] {
  const to = addDays(now, 1);
  return [
    [sweepPaid, { from: addDays(now, -days), to }],
    [sweepDisputes, { from: addDays(now, -days - DISPUTE_DAYS), to }],
  ];
}

async function sweepParts(ctx: Context, parts: Part[]): Promise<SweepReport> {
  const report: SweepReport = { examined: 0, repaired: [], unknown: [], unchecked: [] };
  // One list that fails must not keep the others from being read.
  const failures: unknown[] = [];
  for (const currency of CURRENCIES.filter((each) => ctx.gateways[each])) {
    for (const [read, span] of parts) {
      await read({ ctx, currency, span, report }).catch((error: unknown) => failures.push(error));
    }
  }
  if (failures.length > 0) throw failures[0];
  return report;
}

async function waitForTurn({ ctx, currency }: Sweep): Promise<void> {
  for (;;) {
    const busyUntil = await takeTurn(ctx, lookupLane({ currency }));
    if (!busyUntil) return;
    await sleep(msBetween(ctx.now(), busyUntil));
  }
}

async function* pages<Page extends { next: string | null }>(
  sweep: Sweep,
  list: (cursor: string | null) => Promise<Answer<Page>>,
): AsyncGenerator<Page> {
  const { ctx, currency } = sweep;
  for (let cursor: string | null = null, more = true; more;) {
    await waitForTurn(sweep);
    const page: Answer<Page> = await list(cursor);
    await heedThrottle(ctx, lookupLane(sweep), page);
    if (page.outcome === "unavailable" && page.retryAfterMs !== undefined) continue;
    if (page.outcome !== "ok")
      throw new Error(`${gatewayFor(ctx, currency).name} gave no list: ${page.reason}`);
    yield page.value;
    cursor = page.value.next;
    more = cursor !== null;
  }
}

async function sweepPaid(sweep: Sweep): Promise<void> {
  const { listPaid } = gatewayFor(sweep.ctx, sweep.currency);
  if (!listPaid) return oneByOne(sweep);
  for await (const page of pages(sweep, (cursor) => listPaid(sweep.span, cursor))) {
    await compare(sweep, page.payments);
  }
}

async function sweepDisputes(sweep: Sweep): Promise<void> {
  const { listDisputes } = gatewayFor(sweep.ctx, sweep.currency);
  if (!listDisputes) return;
  for await (const page of pages(sweep, (cursor) => listDisputes(sweep.span, cursor))) {
    await compareDisputes(sweep, page.disputes);
  }
}

/** Finds a chargeback whose webhook was lost, also on a payment older than the sweep's span. */
async function compareDisputes(
  { ctx, currency }: Sweep,
  listed: DisputePage["disputes"],
): Promise<void> {
  for (const { reference, dispute } of listed) {
    const payment = await ctx.db.payment.findUnique({ where: { reference, currency } });
    if (payment?.effect) await applyDispute(ctx, payment, dispute);
  }
}

async function compare(sweep: Sweep, listed: PaidPage["payments"]): Promise<void> {
  const { ctx, report } = sweep;
  // The account may also take payments that have nothing to do with this product.
  const ours = listed.filter(({ reference }) => reference.startsWith("NI-"));
  const stored = await ctx.db.payment.findMany({
    where: { reference: { in: ours.map(({ reference }) => reference) } },
  });
  for (const { reference, amount, currency, reversed } of ours) {
    report.examined += 1;
    const payment = stored.find((candidate) => candidate.reference === reference);
    if (!payment) {
      report.unknown.push(reference);
      const message = `The gateway took ${currency} ${toMajor(amount)} that is not in our books.`;
      await raiseFlag(ctx.db, { kind: "unknown_payment", subject: reference, reference, message });
    } else if (!payment.effect) {
      await recheck(sweep, payment);
    } else if (reversed && payment.status !== "refunded") {
      await enqueue(ctx.db, [checkRefundsJob(reference)]);
    }
  }
}

/** For a gateway that has no list. It finds refunds too, of which such a gateway may tell nothing. */
async function oneByOne(sweep: Sweep): Promise<void> {
  const { ctx, currency, span, report } = sweep;
  for (let after: string | undefined = ""; after !== undefined;) {
    const batch: Payment[] = await ctx.db.payment.findMany({
      where: {
        currency,
        id: { gt: after },
        openedAt: { gte: span.from, lte: span.to },
        flow: { not: "credit" },
        status: { not: "refunded" },
      },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
    });
    for (const payment of batch) await recheck(sweep, payment);
    report.examined += batch.length;
    after = batch.at(-1)?.id;
  }
}

async function recheck(sweep: Sweep, before: Payment): Promise<void> {
  await waitForTurn(sweep);
  const { payment, outcome } = await checkPayment(sweep.ctx, before, { type: "system" });
  if (payment.effect && !before.effect) sweep.report.repaired.push(payment.reference);
  if (outcome === "unknown" || outcome === "unavailable")
    sweep.report.unchecked.push(payment.reference);
}
