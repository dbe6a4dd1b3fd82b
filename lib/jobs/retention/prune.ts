import type { Context } from "@/lib/context";
import { Prisma } from "@/lib/platform/db/generated/client";
import { addDays } from "@/lib/pricing/calendar";
import { RETENTION } from "./rules";

const { sql, raw, empty } = Prisma;

const BATCH_ROWS = 1_000;

interface Batch {
  table: Prisma.Sql;
  walk: Prisma.Sql;
  due: Prisma.Sql;
  /** Where the last batch ended, so that rows which must stay are not read again and again. */
  from?: string;
}

/** Passes over rows that are in use, so it waits for no request and no other worker. */
function removeBatch(
  { db }: Context,
  { table, walk, due, from }: Batch,
): Promise<{ count: number; next?: string }> {
  return db.$transaction(async (tx) => {
    const rows = await tx.$queryRaw<{ place: string; position: string }[]>`
      SELECT ctid::text AS place, ${walk}::text AS position FROM ${table} old
      WHERE ${due} ${from === undefined ? empty : sql`AND ${walk} >= ${from}`}
      ORDER BY ${walk} LIMIT ${raw(String(BATCH_ROWS))} FOR UPDATE OF old SKIP LOCKED`;
    if (rows.length === 0) return { count: 0 };
    // Asked again under the locks: a replay may have committed since the rows were read.
    const count = await tx.$executeRaw`
      DELETE FROM ${table} old
      WHERE ctid = ANY (${rows.map(({ place }) => place)}::text[]::tid[]) AND ${due}`;
    return { count, next: rows[BATCH_ROWS - 1]?.position };
  });
}

/** Gives how many rows each table lost. What is left when `stop` is aborted goes the next time. */
export async function pruneExpired(
  ctx: Context,
  stop?: AbortSignal,
): Promise<Record<string, number>> {
  const removed: Record<string, number> = {};
  for (const [table, rule] of Object.entries(RETENTION.removed)) {
    const days = (rule.history && ctx.settings.retentionDays) || rule.days;
    if (days === Infinity) continue;
    const due = rule.due(addDays(ctx.now(), -days), days);
    const batch: Batch = { table: raw(table), walk: raw(rule.walk), due };
    do {
      if (stop?.aborted) return removed;
      const { count, next } = await removeBatch(ctx, batch);
      if (count > 0) removed[table] = (removed[table] ?? 0) + count;
      batch.from = next;
    } while (batch.from !== undefined);
  }
  return removed;
}
