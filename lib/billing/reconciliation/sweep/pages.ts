import { setTimeout as sleep } from "node:timers/promises";
import { heedThrottle, laneOf, takeTurn } from "@/lib/billing/payments/call/pace";
import { type Context, gatewayOf } from "@/lib/context";
import type { Answer, GatewayId, PacedCall, Page } from "@/lib/gateways/gateway";
import { msBetween } from "@/lib/pricing/calendar";

export interface SweepReport {
  examined: number;
  /** References that the gateway had as paid and we had not. */
  repaired: string[];
  /** References in our form that we lack and could not book again. They are flagged. */
  unknown: string[];
  /** References that could not be checked this time. */
  unchecked: string[];
}

export const newReport = (): SweepReport => ({
  examined: 0,
  repaired: [],
  unknown: [],
  unchecked: [],
});

/** When the payments were begun. */
export interface Span {
  from: Date;
  to: Date;
}

export interface Sweep {
  ctx: Context;
  gateway: GatewayId;
  span: Span;
  report: SweepReport;
  /** Renewals are waiting for it, so refunds are read at once instead of by a job. */
  urgent?: boolean;
  /** Holds an error until the end, so that one payment or list does not hide the others. */
  carryOn(error: unknown): void;
}

export async function waitForTurn({ ctx, gateway }: Sweep, call: PacedCall): Promise<void> {
  for (;;) {
    const busyUntil = await takeTurn(ctx, laneOf({ gateway }, call));
    if (!busyUntil) return;
    await sleep(msBetween(ctx.now(), busyUntil));
  }
}

export async function* pages<Listed extends Page>(
  sweep: Sweep,
  call: PacedCall,
  list: (cursor: string | null) => Promise<Answer<Listed>>,
): AsyncGenerator<Listed> {
  const { ctx } = sweep;
  for (let cursor: string | null = null, more = true; more;) {
    await waitForTurn(sweep, call);
    const page: Answer<Listed> = await list(cursor);
    await heedThrottle(ctx, laneOf(sweep, call), page);
    if (page.outcome === "unavailable" && page.retryAfterMs !== undefined) continue;
    if (page.outcome !== "ok")
      throw new Error(`${gatewayOf(ctx, sweep).name} gave no list: ${page.reason}`);
    yield page.value;
    cursor = page.value.next;
    more = cursor !== null;
  }
}
