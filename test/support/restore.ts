import { onTestFinished } from "vitest";
import { catchUp } from "@/lib/billing/reconciliation/restore/catch-up";
import { noticeMove } from "@/lib/billing/reconciliation/restore/notice";
import { HOME, RUN } from "@/lib/platform/db/lineage";
import { createContext } from "@/lib/runtime";
import { dump, restore } from "@/test/release/dump";
import { createTestDatabase } from "./postgres";
import type { TestBed } from "./test-bed";

/**
 * What the app can see of a restore: a `dump` is in another database, `files` are in the same one
 * under a new run of Postgres, and a `snapshot` of a running machine shows nothing at all.
 */
export type RestoreKind = "dump" | "files" | "snapshot";

/** Dumps the bed's database. What it returns restores the dump, and starts the bed on that. */
export async function backUp(bed: TestBed): Promise<(kind?: RestoreKind) => Promise<void>> {
  await noticeMove(bed.ctx);
  await catchUp(bed.ctx);
  const sql = await dump(bed.ctx.pool);
  return async (kind = "dump") => {
    const database = await createTestDatabase({ empty: true });
    await restore(database.url, sql);
    const { settings, log } = bed.ctx;
    const { db, pool, close } = createContext({ ...settings, databaseUrl: database.url }, log);
    onTestFinished(() => close().then(database.drop));
    Object.assign(bed.ctx, { db, pool });
    if (kind !== "dump") await db.$executeRaw`UPDATE installation SET home = ${HOME}`;
    if (kind === "snapshot") await db.$executeRaw`UPDATE gateway_checks SET run = ${RUN}`;
    await noticeMove(bed.ctx);
  };
}
