import { once } from "node:events";
import { createServer, type RequestListener, type Server, type ServerResponse } from "node:http";
import { format, stripVTControlCharacters } from "node:util";
import type { Logger } from "pino";
import { serveApi } from "@/lib/api";
import { mendRequest } from "@/lib/api/http/mend-request";
import { apiUrlOf } from "@/lib/api/http/node-door";
import { senderFinder } from "@/lib/api/http/proxies";
import { SECURITY_HEADERS, securePage } from "@/lib/api/http/security-headers";
import { createLogger } from "@/lib/platform/log";
import type { Settings } from "@/lib/platform/settings";
import type { Variables } from "@/lib/platform/settings/environment";
import { appContext } from "@/lib/runtime";
import { listen } from "./ports";
import { PACKAGE_ROOT, stopRequested } from "./processes";
import { drain, keepHeapSmall, reportReady } from "./server-process";
import { loadVariables, withServices } from "./services";
import { viewerScript } from "./viewer-script";

/** Longer than load balancers keep theirs, so that we never close one that is about to be reused. */
const KEEP_ALIVE_MS = 75_000;
const IDLE_SWEEP_MS = 50;
/** How long a request may take to arrive. Node looks for the late ones only at each interval. */
const ARRIVAL = {
  headersTimeout: 15_000,
  requestTimeout: 25_000,
  connectionsCheckingInterval: 1000,
};

/** Gives a function that stops listening, and resolves when every reply under way has been sent. */
function prepareToClose(server: Server): () => Promise<void> {
  const replies = new Set<ServerResponse>();
  server.on("request", (_request, reply: ServerResponse) => {
    if (!server.listening) reply.shouldKeepAlive = false;
    replies.add(reply);
    reply.once("close", () => replies.delete(reply));
  });
  return async () => {
    for (const reply of replies) reply.shouldKeepAlive = false;
    // Browsers open connections ahead of need, and those would hold the server open.
    setInterval(() => replies.size === 0 && server.closeAllConnections(), IDLE_SWEEP_MS).unref();
    await once(server.close(), "close");
  };
}

/** Next writes to the console, which would put lines that are neither JSON nor redacted in the log. */
function logAs(log: Logger, level: "debug" | "warn" | "error"): (...parts: unknown[]) => void {
  return (...parts) => log[level](stripVTControlCharacters(format(...parts)));
}

type PageHandler = (...exchange: Parameters<RequestListener>) => Promise<void>;

/** In development the API goes through Next too, which reloads its code as it is edited. */
async function route(
  toNext: PageHandler,
  settings: Settings,
  log: Logger,
  dev: boolean,
): Promise<RequestListener> {
  const findSender = senderFinder(settings.trustedProxies);
  const ctx = dev ? null : appContext();
  const sendViewer = dev ? null : await viewerScript();
  const answer: PageHandler = (request, reply) => {
    const url = apiUrlOf(request);
    if (url && ctx) return serveApi(ctx, url, request, reply);
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) reply.setHeader(name, value);
    if (!url) securePage(request, reply, dev);
    return sendViewer?.(request, reply) ?? toNext(request, reply);
  };
  return (request, reply) => {
    const { socket, headers } = request;
    const forwardedFor = String(headers["x-forwarded-for"] ?? "");
    headers["x-forwarded-for"] = findSender(socket.remoteAddress ?? "", forwardedFor);
    mendRequest(request);
    answer(request, reply).catch((error: unknown) => {
      log.error({ err: error }, "A request could not be handled");
      reply.destroy();
    });
  };
}

async function serve(
  { HOST, PORT }: Variables,
  settings: Settings,
  stop: Promise<void>,
): Promise<void> {
  const dev = process.env.NYOTA_SUPERVISED === "dev";
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    NEXTAUTH_URL: settings.appUrl,
  });
  const log = createLogger(settings.logLevel);
  if (!dev) console.log = logAs(log, "debug");
  const { default: next } = await import("next");
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, ...ARRIVAL });
  const app = next({ dev, dir: PACKAGE_ROOT, hostname: HOST, port: PORT, httpServer: server });
  await app.prepare();

  const close = prepareToClose(server);
  server.on("request", await route(app.getRequestHandler(), settings, log, dev));
  await listen(server, PORT, HOST);
  if (!dev) Object.assign(console, { warn: logAs(log, "warn"), error: logAs(log, "error") });
  log.info({ host: HOST, port: PORT, mode: settings.mode }, "Web is listening");
  reportReady();

  await stop;
  // Hot reload holds a socket open for ever.
  if (!dev)
    await drain(
      close().then(() => app.close()),
      settings,
      log,
    );
}

export async function web(buildWeb: () => Promise<void>): Promise<void> {
  const given = loadVariables();
  await buildWeb();
  const stop = stopRequested();
  keepHeapSmall();
  await withServices(given, "server", (settings) => serve(given, settings, stop));
}
