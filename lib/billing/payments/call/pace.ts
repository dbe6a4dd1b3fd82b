import { setTimeout as sleep } from "node:timers/promises";
import { type Context, gatewayOf } from "@/lib/context";
import type { GatewayId, PacedCall } from "@/lib/gateways/gateway";
import type { Transaction } from "@/lib/platform/db/client";
import { addMs, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";

/** Background calls leave the rest of the limit free, so a payer at the page always gets through. */
const BACKGROUND_SHARE = 0.95;
/** A job that would wait longer for its turn gives up its place in the worker and comes back. */
const LONGEST_WAIT_MS = 8000;

/** One of a gateway's rate limits. */
export interface Lane {
  gateway: GatewayId | null;
  call: PacedCall;
}

export const laneOf = ({ gateway }: Pick<Lane, "gateway">, call: Lane["call"]): Lane => ({
  gateway,
  call,
});

export const chargeLane = (gateway: GatewayId | null, flow: string): Lane => ({
  gateway,
  call: flow === "prompt" ? "prompt" : "charge",
});

const keyOf = ({ gateway, call }: Lane): string => `${gateway}:${call}`;

function spacingMs(ctx: Context, lane: Lane): number {
  const limit = gatewayOf(ctx, lane).callsPerMinute[lane.call];
  return limit === 0 ? 0 : MINUTE_MS / (limit * BACKGROUND_SHARE);
}

/** Books the next free turn, unless that is after `latest`, and returns when it is. */
async function bookTurn(ctx: Context, lane: Lane, latest: Date): Promise<Date | undefined> {
  const spacing = `${spacingMs(ctx, lane)} milliseconds`;
  const [turn] = await ctx.db.$queryRaw<{ at: Date }[]>`
    INSERT INTO gateway_pace AS pace (lane, next_at)
    VALUES (${keyOf(lane)}, ${ctx.now()}::timestamptz + ${spacing}::interval)
    ON CONFLICT (lane) DO UPDATE
      SET next_at = greatest(pace.next_at + ${spacing}::interval, excluded.next_at)
      WHERE pace.next_at <= ${latest}
    RETURNING next_at - ${spacing}::interval AS at`;
  return turn?.at;
}

export async function pausedUntil(
  ctx: Context,
  lane: Lane,
  tx: Transaction = ctx.db,
): Promise<Date | null> {
  const [pace] = await tx.$queryRaw<{ until: Date | null }[]>`
    SELECT paused_until AS until FROM gateway_pace WHERE lane = ${keyOf(lane)}`;
  return pace?.until && pace.until > ctx.now() ? pace.until : null;
}

/** Whether a background call may go without taking a turn: no limit is set, and no pause is on. */
export async function isFree(ctx: Context, tx: Transaction, lane: Lane): Promise<boolean> {
  return spacingMs(ctx, lane) === 0 && !(await pausedUntil(ctx, lane, tx));
}

/**
 * Waits for a background call's turn, which all workers share. Returns null when the call may go,
 * or else when to come back.
 */
export async function takeTurn(ctx: Context, lane: Lane): Promise<Date | null> {
  if (spacingMs(ctx, lane) > 0) {
    const latest = addMs(ctx.now(), LONGEST_WAIT_MS);
    const turn = await bookTurn(ctx, lane, latest);
    if (!turn) return (await pausedUntil(ctx, lane)) ?? latest;
    await sleep(Math.max(0, msBetween(ctx.now(), turn)));
  }
  return pausedUntil(ctx, lane);
}

/** A payer's call never waits, but background calls make room for it. */
export async function countCall(ctx: Context, lane: Lane): Promise<void> {
  if (spacingMs(ctx, lane) > 0) await bookTurn(ctx, lane, addMs(ctx.now(), MINUTE_MS));
}

/** Stops all background calls in the lane for as long as a throttled answer asks. */
export async function heedThrottle(
  ctx: Context,
  lane: Lane,
  answer: { outcome: string; retryAfterMs?: number },
): Promise<void> {
  if (answer.retryAfterMs === undefined) return;
  const until = addMs(ctx.now(), answer.retryAfterMs);
  await ctx.db.$executeRaw`
    INSERT INTO gateway_pace AS pace (lane, next_at, paused_until)
    VALUES (${keyOf(lane)}, ${until}, ${until})
    ON CONFLICT (lane) DO UPDATE SET
      next_at = greatest(pace.next_at, excluded.next_at),
      paused_until = greatest(pace.paused_until, excluded.paused_until)`;
}
