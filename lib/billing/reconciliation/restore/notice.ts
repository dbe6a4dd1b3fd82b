import type { Context } from "@/lib/context";
import { skipNumbers } from "@/lib/invoices/counter";
import type { Transaction } from "@/lib/platform/db/client";
import { HOME, RUN } from "@/lib/platform/db/lineage";
import { raiseFlag } from "@/lib/platform/flags";
import { enqueue, type Job } from "@/lib/platform/queue/jobs";

type Clocked = Pick<Context, "db" | "now">;

const CATCH_UP: Job = { task: "catch_up", payload: {}, key: "all" };
const RESTORED =
  "This database was restored or copied. Payments that it lacks are booked again from the gateways, " +
  "and invoice numbers were moved on so that none is issued twice. Cancellations, free changes and " +
  "accounts made after the backup are lost: see Restore in docs/operating/backups.md.";

/** Holds renewals back until each gateway's records have been read, far back. */
export async function doubtTheBooks(tx: Transaction, now: Date): Promise<void> {
  await tx.installation.updateMany({ data: { restoredAt: now } });
  await tx.gatewayCheck.updateMany({ data: { run: null } });
  await enqueue(tx, [CATCH_UP]);
}

async function noteRestore(tx: Transaction, lostAt: Date, now: Date): Promise<void> {
  await doubtTheBooks(tx, now);
  await raiseFlag(tx, { kind: "restored", subject: now.toISOString(), message: RESTORED });
  await skipNumbers(tx, lostAt, now);
}

/** At every start: a database that is not where it was has been restored. */
export function noticeMove({ db, now }: Clocked): Promise<void> {
  return db.$transaction(async (tx) => {
    const [moved] = await tx.$queryRaw<{ home: string | null }[]>`
      SELECT home FROM installation WHERE home IS DISTINCT FROM ${HOME} FOR UPDATE`;
    if (moved) await tx.$executeRaw`UPDATE installation SET home = ${HOME}`;
    // A database that is in use and has never been compared is taken as whole up to its last payment.
    await tx.$executeRaw`
      INSERT INTO gateway_checks (gateway, run, whole_at)
      SELECT gateway, CASE WHEN NOT EXISTS (SELECT FROM organizations) THEN ${RUN} ELSE '' END,
        coalesce((SELECT opened_at FROM payments ORDER BY id DESC LIMIT 1), ${now()})
      FROM unnest(enum_range(NULL::"GatewayId")) AS gateway ON CONFLICT DO NOTHING`;
    if (moved?.home) await noteRestore(tx, now(), now());
    const stale = await tx.$queryRaw<unknown[]>`SELECT 1 FROM gateway_checks WHERE run <> ${RUN}`;
    if (stale.length > 0) await enqueue(tx, [CATCH_UP]);
  });
}

/** A payment of ours that the books lack proves a restore, unless a known one explains it. */
export function noticeLoss({ db, now }: Clocked, openedAt: Date): Promise<void> {
  return db.$transaction(async (tx) => {
    const [known] = await tx.$queryRaw<{ at: Date | null }[]>`
      SELECT restored_at AS at FROM installation FOR UPDATE`;
    if (!known?.at || known.at < openedAt) await noteRestore(tx, openedAt, now());
    else await skipNumbers(tx, openedAt, now());
  });
}
