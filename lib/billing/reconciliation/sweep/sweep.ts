import type { Context } from "@/lib/context";
import { addDays, DAY_MS, later } from "@/lib/pricing/calendar";
import { sweepDisputes, sweepPaid } from "./compare";
import { newReport, type Span, type Sweep, type SweepReport } from "./pages";

export const SWEEP_DAYS = 7;
/** Seven such slices reach past a yearly plan's end. */
const SLICE_DAYS = 60;
export const LONGEST_DAYS = 7 * SLICE_DAYS;
/** How long a bank may take to rule on a dispute. */
export const DISPUTE_DAYS = 120;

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
  const report = newReport();
  const failures: unknown[] = [];
  const carryOn = (error: unknown): void => void failures.push(error);
  for (const { id: gateway } of Object.values(ctx.gateways)) {
    for (const [read, span] of parts) {
      const sweep: Sweep = { ctx, gateway, span, report, carryOn };
      await read(sweep).catch(carryOn);
    }
  }
  if (failures.length > 0) throw failures[0];
  return report;
}
