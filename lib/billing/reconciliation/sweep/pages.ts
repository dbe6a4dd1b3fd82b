import { setTimeout as sleep } from "node:timers/promises";
import { type Context, gatewayFor } from "@/lib/context";
import type { Answer, Page } from "@/lib/gateways/gateway";
import { heedThrottle, takeTurn } from "@/lib/billing/payments/call/pace";
import { lookupLane } from "@/lib/billing/reconciliation/check-payment";
import { msBetween } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";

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
export interface Span {
  from: Date;
  to: Date;
}

export interface Sweep {
  ctx: Context;
  currency: Currency;
  span: Span;
  report: SweepReport;
  /** Holds an error until the end, so that one payment or list does not hide the others. */
  carryOn(error: unknown): void;
}

export async function waitForTurn({ ctx, currency }: Sweep): Promise<void> {
  for (;;) {
    const busyUntil = await takeTurn(ctx, lookupLane({ currency }));
    if (!busyUntil) return;
    await sleep(msBetween(ctx.now(), busyUntil));
  }
}

export async function* pages<Listed extends Page>(
  sweep: Sweep,
  list: (cursor: string | null) => Promise<Answer<Listed>>,
): AsyncGenerator<Listed> {
  const { ctx, currency } = sweep;
  for (let cursor: string | null = null, more = true; more;) {
    await waitForTurn(sweep);
    const page: Answer<Listed> = await list(cursor);
    await heedThrottle(ctx, lookupLane(sweep), page);
    if (page.outcome === "unavailable" && page.retryAfterMs !== undefined) continue;
    if (page.outcome !== "ok")
      throw new Error(`${gatewayFor(ctx, currency).name} gave no list: ${page.reason}`);
    yield page.value;
    cursor = page.value.next;
    more = cursor !== null;
  }
}
