import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Client } from "pg";
import { clusterUrl, startCluster, stopCluster } from "@/cli/postgres/cluster";
import { migrate } from "@/lib/platform/db/migrate";
import { createPool } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";

const TEMPLATE = "migrated";

export interface TestPostgres {
  url: string;
  stop(): Promise<void>;
  /** After `stop`, on the same port. */
  start(): Promise<void>;
  close(): Promise<void>;
}

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

export const temporaryFolder = (): string => mkdtempSync(path.join(tmpdir(), "nyota-test-"));
export const removeFolder = (folder: string): void =>
  rmSync(folder, { recursive: true, force: true });

async function execute(serverUrl: string, sql: string): Promise<void> {
  const client = new Client(serverUrl);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

const databaseUrl = (serverUrl: string, name: string): string =>
  Object.assign(new URL(serverUrl), { pathname: name }).href;

/** An embedded server in a temporary folder, holding a migrated template. */
export async function startPostgres(): Promise<TestPostgres> {
  const home = temporaryFolder();
  const password = randomBytes(16).toString("hex");
  const cluster = { folder: path.join(home, "postgres"), password, throwaway: true };
  const port = await startCluster(cluster);
  const url = clusterUrl(cluster, port);
  const stop = (): Promise<void> => stopCluster(cluster);
  const close = (): Promise<void> => stop().then(() => removeFolder(home));

  await execute(url, `CREATE DATABASE ${TEMPLATE}`);
  const pool = createPool(databaseUrl(url, TEMPLATE), 2, createLogger("silent"));
  await migrate(pool, "sandbox")
    .finally(() => pool.end())
    .catch((error: Error) => close().then(() => Promise.reject(error)));
  return { url, stop, close, start: async () => void (await startCluster(cluster, port)) };
}

/** A new database, on the run's shared server unless another is named; migrated unless `empty`. */
export async function createTestDatabase({
  serverUrl = process.env.TEST_POSTGRES_URL,
  empty = false,
}: { serverUrl?: string; empty?: boolean } = {}): Promise<TestDatabase> {
  if (!serverUrl) throw new Error("Tests that need Postgres belong in test/db, test/api or e2e.");
  const name = `test_${randomBytes(8).toString("hex")}`;
  await execute(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${empty ? "template0" : TEMPLATE}`);
  return {
    url: databaseUrl(serverUrl, name),
    drop: () => execute(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`),
  };
}
