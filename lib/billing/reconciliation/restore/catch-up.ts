import { openBooks } from "@/lib/billing/books/open";
import { heedThrottle, laneOf, pausedUntil } from "@/lib/billing/payments/call/pace";
import { sweepDisputes, sweepPaid } from "@/lib/billing/reconciliation/sweep/compare";
import { newReport, type Sweep, type SweepReport } from "@/lib/billing/reconciliation/sweep/pages";
import { DISPUTE_DAYS, LONGEST_DAYS } from "@/lib/billing/reconciliation/sweep/sweep";
import { noteTrouble } from "@/lib/billing/subscriptions/trouble";
import type { Context } from "@/lib/context";
import type { Gateway, GatewayId } from "@/lib/gateways/gateway";
import { Prisma } from "@/lib/platform/db/generated/client";
import { mayBeBehind, RUN } from "@/lib/platform/db/lineage";
import { lookup } from "@/lib/platform/db/lookup";
import { raiseFlag } from "@/lib/platform/flags";
import { addDays, addMs, HOUR_MS, later } from "@/lib/pricing/calendar";
import { noticeMove } from "./notice";
import { probe } from "./probe";

const LOCK = 72707370;
const WAIT_MS = 2000;
const RETRY_MS = 20_000;
/** Unknown references in a row, after which an organization is taken to have no more. */
const PATIENCE = { afterRestart: 1, afterRestore: 5 };

const behindFor = lookup<{ organizationId: string }, { currency: string; gateways: GatewayId[] }>(
  { organizationId: "text" },
  Prisma.sql`
    SELECT currency, ARRAY(
      SELECT gateway::text FROM gateway_checks WHERE run IS DISTINCT FROM ${RUN}) AS gateways
    FROM organizations WHERE id = wanted."organizationId"`,
);

const silenceFlag = (id: GatewayId): string => `gateway_silent:catch_up:${id}`;

/** Reads what the gateway has had since the books were last whole; after a restore, refunds too. */
async function compare(ctx: Context, gateway: Gateway, report: SweepReport): Promise<void> {
  const { db } = ctx;
  await noticeMove(ctx);
  const startedAt = ctx.now();
  const { run, wholeAt } = await db.gatewayCheck.findUniqueOrThrow({
    where: { gateway: gateway.id },
  });
  const restoredAt = (await db.installation.findFirst())?.restoredAt ?? null;
  const restored = run === null;
  const since = addMs(wholeAt, -HOUR_MS);
  const first =
    restored && gateway.listPaid && (await db.payment.findFirst({ orderBy: { id: "asc" } }));
  const oldest = first ? later(first.openedAt, addDays(startedAt, -LONGEST_DAYS)) : since;
  const sweep: Sweep = {
    ctx,
    gateway: gateway.id,
    span: { from: oldest < since ? oldest : since, to: addDays(startedAt, 1) },
    report,
    urgent: true,
    // One bad record must not hold back everyone's renewals; the daily sweep comes back to it.
    carryOn: (err) => ctx.log.error({ err }, "passed over a record while catching up"),
  };
  await sweepPaid(sweep);
  if (!gateway.listPaid) {
    await probe(sweep, wholeAt, restored ? PATIENCE.afterRestore : PATIENCE.afterRestart);
  }
  if (restored) {
    const from = addDays(since, -DISPUTE_DAYS);
    await sweepDisputes({ ...sweep, span: { ...sweep.span, from } }).catch(sweep.carryOn);
  }
  // A restore that has come to light meanwhile calls for another, deeper round.
  await db.$executeRaw`
    UPDATE gateway_checks SET run = ${RUN}, whole_at = ${startedAt}
    WHERE gateway = ${gateway.id}::"GatewayId"
      AND (SELECT restored_at FROM installation) IS NOT DISTINCT FROM ${restoredAt}::timestamptz`;
}

/**
 * Makes sure that the books have all that a gateway took. That is in doubt whenever Postgres has
 * started or the database has moved. Returns when to ask again, or null once they have.
 */
export async function catchUpWith(
  ctx: Context,
  gateway: Gateway,
  report = newReport(),
): Promise<Date | null> {
  if (!(await mayBeBehind(ctx.db, gateway.id))) return null;
  const lane = laneOf({ gateway: gateway.id }, "list_paid");
  const paused = await pausedUntil(ctx, lane);
  if (paused) return paused;
  const client = await ctx.pool.connect();
  try {
    // One lock for all gateways, so that waiting jobs cannot use up the pool between them.
    const lock = await client.query("SELECT WHERE pg_try_advisory_lock($1)", [LOCK]);
    if (lock.rowCount === 0) return addMs(ctx.now(), WAIT_MS);
    try {
      while (await mayBeBehind(ctx.db, gateway.id)) await compare(ctx, gateway, report);
    } finally {
      await client.query("SELECT pg_advisory_unlock($1)", [LOCK]);
    }
    await ctx.db.flag.deleteMany({ where: { key: silenceFlag(gateway.id) } });
    return null;
  } catch (error) {
    ctx.log.warn({ err: error }, "could not catch up with a gateway");
    await heedThrottle(ctx, lane, { outcome: "unavailable", retryAfterMs: RETRY_MS });
    await raiseFlag(ctx.db, {
      kind: "gateway_silent",
      subject: `catch_up:${gateway.id}`,
      message: `Renewals in ${gateway.currency} wait until ${gateway.name} can say what it took while the database was away. ${(error as Error).message}`,
    });
    return addMs(ctx.now(), RETRY_MS);
  } finally {
    client.release();
  }
}

/** Every minute. Notes that the books are whole up to now, so that the next catching up is short. */
export async function catchUp(ctx: Context, report = newReport()): Promise<Date | null> {
  let again: Date | null = null;
  // Twice, since a lost payment found at one gateway means that the others must be read again.
  const gateways = Object.values(ctx.gateways);
  for (const gateway of [...gateways, ...gateways]) {
    again = (await catchUpWith(ctx, gateway, report)) ?? again;
  }
  await ctx.db.$executeRaw`
    UPDATE gateway_checks SET whole_at = greatest(whole_at, ${ctx.now()}) WHERE run = ${RUN}`;
  return again;
}

/** For the worker, before it reminds, charges or suspends anyone. */
export async function catchUpFor(ctx: Context, organizationId: string): Promise<Date | null> {
  const { currency, gateways = [] } = (await behindFor(ctx.pool, { organizationId })) ?? {};
  for (const id of gateways) {
    const gateway = ctx.gateways[id];
    const again = gateway && gateway.currency === currency && (await catchUpWith(ctx, gateway));
    if (!again) continue;
    // The wait is the gateway's doing, so it costs a renewal that is due no try and no grace.
    if (await ctx.db.flag.count({ where: { key: silenceFlag(id) } })) {
      await openBooks(ctx, { organizationId, actor: { type: "system" } }, (books) => {
        noteTrouble(books);
        books.wakeAfter = again;
      });
    }
    return again;
  }
  return null;
}
