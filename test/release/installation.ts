import { copyFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { sandboxControl } from "@/sandbox/control";
import { startSandbox } from "@/sandbox/server";
import { createTestDatabase, removeFolder, temporaryFolder } from "@/test/support/postgres";
import { startReceiver } from "@/test/support/receiver";
import { restore } from "./dump";
import { fileOf } from "./files";
import * as product from "./product";

/** Recordings are sealed with these secrets and made under these names, so none may change. */
export const DEMO_ENV = {
  APP_URL: "http://localhost:3000",
  NEXTAUTH_SECRET: "a-demo-session-secret-for-recorded-releases",
  ENCRYPTION_KEY: "a-demo-encryption-key-for-recorded-releases",
  METRICS_TOKEN: "a-demo-metrics-token",
  JWT_ISSUER: "https://identity.example.com",
  JWT_AUDIENCE: "demo-billing",
  SELLER_NAME: "Demo Seller",
  SELLER_PIN: "P000000000A",
  RATE_LIMIT_PER_MINUTE: "0",
  GATEWAY_CALLS_PER_MINUTE: "0",
};

export interface Sender {
  token?: string;
  organizationId?: string;
}

export type Installation = Awaited<ReturnType<typeof install>>;

/** Runs an admin command in this process, and so on its clock, with these settings alone. */
async function admin(env: Record<string, string>, args: string[]) {
  const [before, { log }, lines] = [{ ...process.env }, console, [] as string[]];
  Object.assign(
    process.env,
    Object.fromEntries(product.VARIABLE_NAMES.map((name) => [name, ""])),
    env,
  );
  console.log = (line) => void lines.push(line);
  try {
    await product.adminProgram().parseAsync(args, { from: "user" });
    return { code: process.exitCode ?? 0, output: lines.join("\n") };
  } finally {
    console.log = log;
    process.exitCode = undefined;
    for (const name of Object.keys(process.env)) if (!(name in before)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

/**
 * Today's code with a database and a sandbox of its own: new, or as a release left them and then
 * migrated. `afterRestore` is SQL for that release's schema. The clock is the global `Date`.
 */
export async function install(release?: string, afterRestore = "") {
  const folder = temporaryFolder();
  const stateFile = path.join(folder, "sandbox.jsonl");
  const database = await createTestDatabase({ empty: true });
  const [endpoint, identityProvider] = [await startReceiver(), await startReceiver()];
  if (release) {
    copyFileSync(fileOf(release, "sandbox.jsonl"), stateFile);
    const sql = readFileSync(fileOf(release, "database.sql"), "utf8");
    const readdress = `UPDATE webhook_endpoints SET url = '${endpoint.url}';`;
    await restore(database.url, sql + readdress + afterRestore);
  }
  const server = await startSandbox({ stateFile });
  const sandbox = sandboxControl(server.url);
  await sandbox.addFault({ kind: "webhook_hold" });
  const env = {
    ...DEMO_ENV,
    ...server.env,
    DATA_DIR: folder,
    DATABASE_URL: database.url,
    JWT_JWKS_URL: identityProvider.url,
  };
  const ctx = product.createContext(product.readSettings(env), product.createLogger("silent"));
  await product.migrate(ctx.pool, "sandbox");

  /** `request` is a verb and a path. */
  async function send(sender: Sender, request: string, body?: unknown, more = {}) {
    const [method, target] = request.split(" ");
    const headers = new Headers(more);
    if (sender.token) headers.set("authorization", `Bearer ${sender.token}`);
    if (sender.organizationId) headers.set("x-organization-id", sender.organizationId);
    const init = { method, headers, body: typeof body === "string" ? body : JSON.stringify(body) };
    return product.handleApi(ctx, new Request(new URL(target, env.APP_URL), init));
  }

  /** For a request that must succeed. */
  async function call(...request: Parameters<typeof send>): Promise<any> {
    const response = await send(...request);
    if (response.ok) return response.json();
    throw new Error(`${request[1]} answered ${response.status}: ${await response.text()}`);
  }

  return {
    ctx,
    sandbox,
    stateFile,
    endpoint,
    identityProvider,
    send,
    call,
    admin: (...args: string[]) => admin(env, args),
    /** Hands the app the webhooks that the gateways have for it, and says how many. */
    async hearGateways(): Promise<number> {
      const webhooks = await sandbox.takeWebhooks();
      for (const { url, body, headers } of webhooks) {
        await call({}, `POST ${new URL(url).pathname}`, body, headers);
      }
      return webhooks.length;
    },
    async close() {
      await Promise.all([server, ctx, endpoint, identityProvider].map((each) => each.close()));
      await database.drop();
      removeFolder(folder);
    },
  };
}
