import { escapeIdentifier, type PoolClient } from "pg";

/** Somewhere that values encrypted under ENCRYPTION_KEY are kept. */
export interface Store {
  name: string;
  read(): Promise<string[]>;
  /** Swaps each key of the map for its value. */
  replace(swaps: Map<string, string>): Promise<void>;
}

const JOBS = "graphile_worker._private_jobs";
const JOB_FIELD = /(?<!\\)("encrypted\w*"\s*:\s*")([^"]+)/g;

function column(client: PoolClient, tableName: string, columnName: string): Store {
  const [table, field] = [escapeIdentifier(tableName), escapeIdentifier(columnName)];
  return {
    name: `${tableName}.${columnName}`,
    async read() {
      const sql = `SELECT ${field} AS value FROM ${table} WHERE ${field} IS NOT NULL`;
      return (await client.query<{ value: string }>(sql)).rows.map(({ value }) => value);
    },
    async replace(swaps) {
      await client.query(
        `UPDATE ${table} SET ${field} = swap.after
         FROM unnest($1::text[], $2::text[]) AS swap (before, after) WHERE ${field} = swap.before`,
        [[...swaps.keys()], [...swaps.values()]],
      );
    },
  };
}

function queuedJobs(client: PoolClient): Store {
  const jobs = async (): Promise<{ id: string; payload: string }[]> => {
    const sql = `SELECT id, payload::text FROM ${JOBS} WHERE payload::text LIKE '%"encrypted%'`;
    return (await client.query<{ id: string; payload: string }>(sql)).rows;
  };
  return {
    name: "queued jobs",
    read: async () =>
      (await jobs()).flatMap(({ payload }) =>
        [...payload.matchAll(JOB_FIELD)].map(([, , value = ""]) => value),
      ),
    async replace(swaps) {
      const swap = (_: string, name: string, old: string): string => name + (swaps.get(old) ?? old);
      for (const { id, payload } of await jobs()) {
        const sql = `UPDATE ${JOBS} SET payload = $2::json WHERE id = $1`;
        await client.query(sql, [id, payload.replace(JOB_FIELD, swap)]);
      }
    },
  };
}

/**
 * Every store, found by name so that none can be left off a list: each column called `encrypted_…`,
 * and each field of a job's payload called `encrypted…`.
 */
export async function encryptedStores(client: PoolClient): Promise<Store[]> {
  const { rows } = await client.query<{ table: string; name: string }>(
    `SELECT table_name AS table, column_name AS name FROM information_schema.columns
     WHERE table_schema = current_schema() AND column_name LIKE 'encrypted\\_%' ORDER BY 1, 2`,
  );
  return [...rows.map(({ table, name }) => column(client, table, name)), queuedJobs(client)];
}
