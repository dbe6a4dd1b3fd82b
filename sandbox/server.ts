import { once } from "node:events";
import { type Server, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { controlApi } from "./commands/api";
import { gatewayApi } from "./core/gateway-api";
import { Journal } from "./core/store";
import { digitax, digitaxKey } from "./digitax/api";
import { darajaApi } from "./daraja/api";
import { darajaKeys } from "./daraja/records";
import { startSmtp } from "./mail/smtp";
import { maya } from "./maya/api";
import { pages } from "./pages/routes";
import { paystack } from "./paystack/api";
import { type World, createWorld } from "./world";

export interface SandboxOptions {
  /** Default 127.0.0.1. */
  host?: string;
  /** Default: the port in `stateFile` when it is free, else any free one. */
  port?: number;
  /** Where webhooks go. Without it none are sent. */
  appUrl?: string;
  /** Keeps keys, cards and payments across restarts. */
  stateFile?: string;
  now?: () => Date;
  /** Adds the settings that have invoices signed, with `sellerPin` or else a made-up PIN. */
  signing?: boolean;
  sellerPin?: string;
}

export interface Sandbox {
  url: string;
  /** The settings that point the app at this sandbox. */
  env: Record<string, string>;
  close(): Promise<void>;
}

export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const host = options.host ?? "127.0.0.1";
  const journal = new Journal(options.stateFile);
  const world = await createWorld(journal, options);
  const app = new Hono()
    .route("/control", controlApi(world))
    .route("/paystack", gatewayApi(world, paystack))
    .route("/maya", gatewayApi(world, maya))
    .route("/digitax/ke/v2", gatewayApi(world, digitax))
    .route("/daraja", darajaApi(world))
    .route("/", pages(world));

  // The app's own code may share this process, so the global Request and Response stay Node's.
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  // Closing an idle connection just as a client reuses it would be a fault that nobody asked for.
  server.keepAliveTimeout = 0;
  const port = await listen(server, host, options.port ?? world.account.port ?? 0).catch(
    (error: unknown) => {
      if (options.port === undefined) return listen(server, host, 0);
      journal.close();
      throw error;
    },
  );
  world.accounts.save(world.account, { port });
  world.url = `http://${reachableHost(host)}:${port}`;
  const smtp = await startSmtp(world.inbox);

  return {
    url: world.url,
    env: { ...appSettings(world, smtp.url), ...(options.signing && taxSettings(world)) },
    async close(): Promise<void> {
      world.webhooks.close();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await Promise.all([closed, smtp.close()]);
      journal.close();
    },
  };
}

async function listen(server: Server, host: string, port: number): Promise<number> {
  await once(server.listen({ host, port, backlog: 4096 }), "listening");
  return (server.address() as AddressInfo).port;
}

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return host.includes(":") ? `[${host}]` : host;
}

const taxSettings = ({ url, account, sellerPin }: World): Record<string, string> => ({
  DIGITAX_API_KEY: digitaxKey(account),
  DIGITAX_BASE_URL: `${url}/digitax/ke/v2`,
  SELLER_PIN: sellerPin,
});

function appSettings({ url, account, paybill }: World, smtpUrl: string): Record<string, string> {
  const daraja = darajaKeys(account);
  return {
    SANDBOX_URL: url,
    PAYSTACK_SECRET_KEY: account.paystackSecretKey,
    PAYSTACK_BASE_URL: `${url}/paystack`,
    PAYSTACK_WEBHOOK_SECRET: account.paystackWebhookSecret,
    MAYA_PUBLIC_KEY: account.mayaPublicKey,
    MAYA_SECRET_KEY: account.mayaSecretKey,
    MAYA_BASE_URL: `${url}/maya`,
    MAYA_WEBHOOK_PUBLIC_KEYS: account.mayaSigningKeys.map((pair) => pair.publicKey).join(""),
    PAYBILL_SHORT_CODE: paybill.shortCode,
    PAYBILL_CALLBACK_SECRET: daraja.callback,
    DARAJA_CONSUMER_KEY: daraja.key,
    DARAJA_CONSUMER_SECRET: daraja.secret,
    DARAJA_BASE_URL: `${url}/daraja`,
    SELLER_BANK_DETAILS: "Demo Bank (not a real bank)\nAccount 0000000000",
    SMTP_URL: smtpUrl,
  };
}
