import { randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { Logger as GraphileLogger, runMigrations } from "graphile-worker";
import type { Pool, PoolClient } from "pg";
import { sha256 } from "@/lib/platform/secrets";
import { SettingsError } from "../settings/check";
import type { Mode } from "../settings/mode";

const MIGRATIONS = "prisma/migrations";
/** The lock that `prisma migrate` takes, so that the two never run at once. */
const MIGRATION_LOCK = 72707369;
const OLDEST_POSTGRES = 15;
const INSUFFICIENT_PRIVILEGE = "42501";

const HISTORY_TABLE = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

async function checkServer(client: PoolClient): Promise<void> {
  const { rows } = await client.query<{ version: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version,
            current_setting('server_encoding') AS encoding`,
  );
  const problems = rows.flatMap(({ version, encoding }) => [
    ...(version < OLDEST_POSTGRES
      ? [`DATABASE_URL names Postgres ${version}. Use ${OLDEST_POSTGRES} or later.`]
      : []),
    ...(encoding === "UTF8"
      ? []
      : [
          `DATABASE_URL names a database in ${encoding}. Make one with: createdb -E UTF8 -T template0`,
        ]),
  ]);
  if (problems.length > 0) throw new SettingsError(problems);
}

async function checkMode(client: PoolClient, mode: Mode): Promise<void> {
  const table = await client.query("SELECT WHERE to_regclass('installation') IS NOT NULL");
  if (table.rowCount === 0) return;
  const { rows } = await client.query<{ live: boolean }>(
    "SELECT live FROM installation UNION ALL SELECT false WHERE " +
      "NOT EXISTS (SELECT FROM installation) AND EXISTS (SELECT FROM users)",
  );
  if (rows.every(({ live }) => live === (mode === "live"))) return;
  throw new SettingsError([
    mode === "live"
      ? "This database holds test data, so live keys are refused. Point DATABASE_URL or DATA_DIR at a new one."
      : `This database is live, so ${mode} mode is refused. Set the live PAYSTACK_SECRET_KEY or Maya keys, or use another DATABASE_URL or DATA_DIR.`,
  ]);
}

async function pendingMigrations(client: PoolClient): Promise<string[]> {
  await client.query(HISTORY_TABLE);
  const { rows } = await client.query<{ migration_name: string }>(
    "SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL",
  );
  const applied = new Set(rows.map((row) => row.migration_name));
  return (await readdir(MIGRATIONS, { withFileTypes: true }))
    .filter((entry) => entry.isDirectory() && !applied.has(entry.name))
    .map((entry) => entry.name)
    .sort();
}

async function apply(client: PoolClient, name: string): Promise<void> {
  const sql = await readFile(path.join(MIGRATIONS, name, "migration.sql"), "utf8");
  await client.query("BEGIN");
  await client.query(sql).catch((error: Error) => {
    throw new Error(`Migration ${name} failed: ${error.message}`, { cause: error });
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(sql), name],
  );
  await client.query("COMMIT");
}

function explainDenial(error: unknown): SettingsError | null {
  if (!(error instanceof Error)) return null;
  if (!("code" in error) || error.code !== INSUFFICIENT_PRIVILEGE)
    return explainDenial(error.cause);
  return new SettingsError([
    `The role in DATABASE_URL must own the database and its tables (${error.message}).`,
    "Make the database with `createdb --owner=ROLE`, and restore into it with `pg_restore --no-owner --role=ROLE`.",
  ]);
}

/**
 * Brings the job queue's tables and ours up to date, and ties a new database to its mode. A database
 * in the wrong mode is refused untouched. An `undecided` one stays free to go live until it has a
 * user. The pool must allow two connections.
 */
export async function migrate(pool: Pool, mode: Mode, { undecided = false } = {}): Promise<void> {
  const client = await pool.connect();
  try {
    await checkServer(client);
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    await checkMode(client, mode);
    await runMigrations({ pgPool: pool, logger: new GraphileLogger(() => () => {}) });
    for (const name of await pendingMigrations(client)) await apply(client, name);
    await client.query(
      `INSERT INTO installation (id, live) SELECT 1, $1 WHERE NOT $2 OR EXISTS (SELECT FROM users)
       ON CONFLICT DO NOTHING`,
      [mode === "live", undecided],
    );
  } catch (error) {
    throw explainDenial(error) ?? error;
  } finally {
    // Closing the connection frees the lock, and rolls back a migration that failed.
    client.release(true);
  }
}
