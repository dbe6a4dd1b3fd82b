import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client, Pool, PoolClient } from "pg";

const SILENCE_MS = 750;

type Connection = Client & { readyForQuery: boolean };

export const socketOf = (client: Client | PoolClient): Socket =>
  (client as Client).connection.stream as Socket;

/**
 * When a server freezes or the network drops packets, a query waits for many minutes. A time limit
 * would also hit honest slow queries, so an unanswered query prompts a test of the server instead,
 * and only if that fails are the silent connections cut.
 */
export async function cutSilentConnections(
  pool: Pool,
  isServerSilent: () => Promise<boolean>,
): Promise<void> {
  const clients = new Set<Connection>();
  pool.on("connect", (client: PoolClient) => {
    const connection = client as unknown as Connection;
    clients.add(connection);
    connection.once("end", () => clients.delete(connection));
  });

  while (!pool.ended) {
    const bytesRead = new Map([...clients].map((client) => [client, socketOf(client).bytesRead]));
    const heardNothing = (client: Connection): boolean =>
      socketOf(client).bytesRead === bytesRead.get(client);
    const waiting = [...clients].filter((client) => !client.readyForQuery);
    await sleep(SILENCE_MS, undefined, { ref: false });
    if (!waiting.some(heardNothing) || !(await isServerSilent())) continue;
    // One answer from anywhere shows a server that is busy, not gone.
    const watched = [...bytesRead.keys()];
    if (watched.every(heardNothing)) for (const client of watched) socketOf(client).destroy();
  }
}
