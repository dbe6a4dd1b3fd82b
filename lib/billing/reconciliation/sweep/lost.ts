import { checkRefundsJob } from "@/lib/billing/payments/deadlines";
import { type Lost, rebook } from "@/lib/billing/reconciliation/restore/rebook";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { raiseFlag } from "@/lib/platform/flags";
import { enqueue } from "@/lib/platform/queue/jobs";
import type { Sweep } from "./pages";

/** At once, since a renewal may be waiting. The job follows up a refund that is not finished. */
export async function readRefunds({ ctx }: Sweep, reference: string): Promise<void> {
  await enqueue(ctx.db, [checkRefundsJob(reference)]);
  await checkRefunds(ctx, reference).catch((err: unknown) =>
    ctx.log.warn({ err, reference }, "left a payment's refunds to the worker"),
  );
}

/** In the order in which they were paid, because each was priced on what the last had bought. */
export async function bookLost(sweep: Sweep, found: Lost[]): Promise<void> {
  const { ctx, report } = sweep;
  const timeOf = ({ paid }: Lost): number => paid.paidAt?.getTime() ?? 0;
  for (const lost of found.toSorted((a, b) => timeOf(a) - timeOf(b))) {
    const { reference, reversed } = lost.paid;
    try {
      const payment = await rebook(ctx, lost);
      const list = payment ? report.repaired : report.unknown;
      if (!list.includes(reference)) list.push(reference);
      if (payment && reversed) await readRefunds(sweep, reference);
    } catch (error) {
      sweep.carryOn(error);
      const message = `The gateway has a payment that our books lack, and booking it failed. Try: admin rebook ${reference}`;
      await raiseFlag(ctx.db, { kind: "unknown_payment", subject: reference, reference, message });
    }
  }
}
