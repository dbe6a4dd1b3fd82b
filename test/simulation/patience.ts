import type { PoolClient } from "pg";
import type { Database } from "@/lib/platform/db/client";
import { isDatabaseAway } from "@/lib/platform/db/pool";
import type { Runtime } from "@/lib/runtime";
import { HOUR } from "./world";

/** Lifts the database's real-time limits, so that a run on a busy machine is only slow. */
export async function liftTimeLimits(ctx: Runtime): Promise<void> {
  const { pool, db } = ctx;
  Object.assign(pool.options, { connectionTimeoutMillis: 0, idleTimeoutMillis: 0 });
  const clients: PoolClient[] = [];
  while (clients.length < pool.options.max) {
    const client = await pool.connect().catch((error: Error) => {
      if (!isDatabaseAway(error)) throw error;
    });
    if (client) clients.push(client);
  }
  for (const client of clients) {
    await client.query("SET idle_in_transaction_session_timeout = 0");
    client.release();
  }

  const transaction = (work: Parameters<Database["$transaction"]>[0]): Promise<unknown> =>
    db.$transaction(work, { timeout: HOUR });
  ctx.db = new Proxy(db, {
    get: (target, name) => (name === "$transaction" ? transaction : Reflect.get(target, name)),
  });
}
