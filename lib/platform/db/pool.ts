import { Client, type ClientConfig, Pool } from "pg";
import type { Logger } from "pino";
import { cutSilentConnections } from "./watchdog";

const CONNECT_TIMEOUT_MS = 3_000;
const WAIT_FOR_FREE_CONNECTION_MS = 10_000;

// Prisma's adapter drops the offset from a timestamp, so the session must speak UTC. No query here runs
// long enough to repay compiling it. The last line frees the row locks of a machine that vanished in the middle of a transaction.
const SESSION_SETUP = `
  SET TIME ZONE 'UTC';
  SET DateStyle = 'ISO';
  SET jit = off;
  SET idle_in_transaction_session_timeout = '60s'`;

/** Gives up on connecting long before the pool gives up on a busy moment. */
class ImpatientClient extends Client {
  constructor(config?: ClientConfig) {
    super({ ...config, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  }
}

/** A refusal is an answer too: only a connection that times out counts as silence. */
async function isServerSilent(url: string): Promise<boolean> {
  const probe = new ImpatientClient({ connectionString: url }).on("error", () => {});
  try {
    await probe.connect();
    await probe.end();
    return false;
  } catch (error) {
    return /timeout expired|UNREACH/.test(String(error));
  }
}

export function createPool(url: string, size: number, log: Logger, setup = ""): Pool {
  const pool = new Pool({
    Client: ImpatientClient,
    connectionString: url,
    fallback_application_name: "nyota-billing",
    max: size,
    connectionTimeoutMillis: WAIT_FOR_FREE_CONNECTION_MS,
    idleTimeoutMillis: 60_000,
    // A statement is sent without waiting for the answer to the one before: see session.ts.
    pipeline: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 5_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await it
    onConnect: (client) => client.query(`${SESSION_SETUP}; ${setup}`),
  });
  // Unheard, either event would end the process. The pool drops the connection by itself.
  pool.on("error", () => {});
  pool.on("connect", (client) => {
    client.on("error", (error) =>
      log.warn({ reason: error.message }, "Lost a database connection"),
    );
  });
  void cutSilentConnections(pool, () => isServerSilent(url));
  return pool;
}

// Socket errors; Postgres's connection, shutdown and too-many-clients states; Prisma's own.
const AWAY_CODE =
  /^(ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|08\d{3}|57P0[1-3]|53300|P100[128]|P1017|P2024|P2037)$/;
const AWAY_KIND = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;
const AWAY_MESSAGE =
  /^(Connection terminated|timeout expired|timeout exceeded when trying to connect|Client .* is not queryable)/;

/** Whether a database call failed for want of a database, so that trying later may work. */
export function isDatabaseAway(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  const { code, originalCode, kind, message, cause, meta, driverAdapterError } = error as Record<
    string,
    unknown
  >;
  const matches = (pattern: RegExp, value: unknown): boolean =>
    typeof value === "string" && pattern.test(value);
  return (
    matches(AWAY_CODE, originalCode ?? code) ||
    matches(AWAY_KIND, kind) ||
    matches(AWAY_MESSAGE, message) ||
    [cause, meta, driverAdapterError].some(isDatabaseAway)
  );
}
