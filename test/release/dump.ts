import { readFileSync } from "node:fs";
import { Logger, runMigrations } from "graphile-worker";
import { Client, type Pool, escapeIdentifier } from "pg";

const HISTORY_TABLE = `CREATE TABLE _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0
);`;

/** The queue stamps a job that is to run at once with the database's clock, which cannot be set. */
export const RUN_AT = "nullif(run_at, updated_at)";

export const JOBS = `graphile_worker._private_jobs job
  JOIN (SELECT id AS task_id, identifier AS task FROM graphile_worker._private_tasks) t USING (task_id)`;

export const migrationSql = (name: string): string =>
  readFileSync(`prisma/migrations/${name}/migration.sql`, "utf8");

const column = async (pool: Pool, text: string): Promise<string[]> =>
  (await pool.query({ text, rowMode: "array" })).rows.flat();

async function dumpTables(pool: Pool): Promise<string[]> {
  const { rows: tables } = await pool.query(`
    SELECT table_name AS name, array_agg(column_name::text ORDER BY ordinal_position) AS columns
    FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
    WHERE table_schema = 'public' AND table_type = 'BASE TABLE' AND is_generated = 'NEVER'
    GROUP BY 1 ORDER BY 1`);
  const statements: string[] = [];
  for (const { name, columns } of tables) {
    const [table, names] = [escapeIdentifier(name), columns.map(escapeIdentifier)];
    const values = names.map((each) => `quote_nullable(${each})`).join(" || ',' || ");
    const rows = await column(
      pool,
      `SELECT '(' || ${values} || ')' FROM ${table} ORDER BY ${names[0]}`,
    );
    // A migration may have put rows there.
    statements.push(`DELETE FROM ${table};`);
    if (rows.length > 0)
      statements.push(`INSERT INTO ${table} (${names}) VALUES\n${rows.join(",\n")};`);
  }
  return statements;
}

/** The schema, rows and queued jobs of a database, as plain SQL. */
export async function dump(pool: Pool): Promise<string> {
  const migrations = await column(pool, "SELECT migration_name FROM _prisma_migrations ORDER BY 1");
  const sequences = `
    SELECT format('SELECT setval(%L, %s);', sequencename, last_value) FROM pg_sequences
    WHERE schemaname = 'public' AND last_value IS NOT NULL ORDER BY 1`;
  const jobs = `
    SELECT format('SELECT graphile_worker.add_job(%L, %L, run_at => %L, job_key => %L, priority => %s);',
      task, payload, ${RUN_AT}, key, priority) FROM ${JOBS} ORDER BY job.id`;
  return [
    "-- Demo data, written by test/release/record.ts. Do not edit.",
    ...migrations.map(migrationSql),
    HISTORY_TABLE,
    "SET session_replication_role = replica; -- No triggers: rows go in as they were.",
    ...(await dumpTables(pool)),
    "RESET session_replication_role;",
    ...(await column(pool, sequences)),
    ...(await column(pool, jobs)),
    "",
  ].join("\n");
}

/** Into an empty database. The job queue makes its own tables. */
export async function restore(connectionString: string, sql: string): Promise<void> {
  await runMigrations({ connectionString, logger: new Logger(() => () => {}) });
  const client = new Client(connectionString);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}
