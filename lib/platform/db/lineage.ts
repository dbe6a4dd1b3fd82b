import type { Transaction } from "./client";
import { type GatewayId, Prisma } from "./generated/client";

/** Changes when a dump is restored, or the database is copied. */
export const HOME = Prisma.sql`concat(
  (SELECT oid FROM pg_database WHERE datname = current_database()), '/', 'installation'::regclass::oid)`;

/** Also changes when Postgres starts, as it must after its files are put back. */
export const RUN = Prisma.sql`concat(${HOME}, '/', extract(epoch FROM pg_postmaster_start_time()))`;

/** Whether the books could have gone back in time since they were last compared with a gateway. */
export async function mayBeBehind(tx: Transaction, gateway: GatewayId): Promise<boolean> {
  const stale = await tx.$queryRaw<unknown[]>`
    SELECT 1 AS stale FROM gateway_checks
    WHERE gateway = ${gateway}::"GatewayId" AND run IS DISTINCT FROM ${RUN}`;
  return stale.length > 0;
}
