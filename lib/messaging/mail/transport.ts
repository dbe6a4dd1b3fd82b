import { connect, type Socket } from "node:net";
import { createTransport, type Transporter } from "nodemailer";
import type SMTPPool from "nodemailer/lib/smtp-pool";
import { Bulkhead, bulkheadWidth } from "@/lib/platform/queue/bulkhead";
import type { Settings } from "@/lib/platform/settings";

const CONNECT_TIMEOUT_MS = 10_000;
const SILENCE_TIMEOUT_MS = 20_000;

export interface MailServer {
  pool: Transporter<SMTPPool.SentMessageInfo>;
  bulkhead: Bulkhead;
}

const servers = new WeakMap<Settings, MailServer>();

/** Nodemailer leaves Nagle's algorithm on, which adds 40 ms to every mail. */
function openSocket(
  { host, port, secure }: SMTPPool.Options,
  done: (error: Error | null, opened?: { connection: Socket }) => void,
): void {
  const socket = connect({ host, port: Number(port) || (secure ? 465 : 587), noDelay: true });
  const giveUp = setTimeout(
    () => socket.destroy(new Error("The mail server did not accept a connection in time")),
    CONNECT_TIMEOUT_MS,
  );
  socket.once("close", () => clearTimeout(giveUp)).once("error", done);
  socket.once("connect", () => {
    clearTimeout(giveUp);
    done(null, { connection: socket.off("error", done) });
  });
}

/** The connections to the mail server, opened when first needed. */
export function mailServer(settings: Settings, url: string): MailServer {
  const open = servers.get(settings);
  if (open) return open;
  const width = bulkheadWidth(settings);
  const address = new URL(url);
  // Options beside a URL are dropped, so they go into it. The operator's own come first.
  const options = {
    pool: true,
    maxConnections: width,
    maxMessages: 1000,
    maxRequeues: 1,
    connectionTimeout: CONNECT_TIMEOUT_MS,
    greetingTimeout: CONNECT_TIMEOUT_MS,
    socketTimeout: SILENCE_TIMEOUT_MS,
  };
  for (const [name, value] of Object.entries(options)) {
    if (!address.searchParams.has(name)) address.searchParams.set(name, String(value));
  }
  const pool = createTransport(address.href) as unknown as MailServer["pool"];
  Object.assign(pool.transporter, { getSocket: openSocket });
  const server = { pool, bulkhead: new Bulkhead(width) };
  servers.set(settings, server);
  return server;
}

export function closeMailServer(settings: Settings): void {
  servers.get(settings)?.pool.close();
  servers.delete(settings);
}
