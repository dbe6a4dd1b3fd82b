import { createLogger } from "@/lib/platform/log";
import { readSettings } from "@/lib/platform/settings";
import { createContext, type Runtime } from "@/lib/runtime";
import { type SandboxControl, sandboxControl } from "@/sandbox/control";
import { type ApiClient, apiClient, type Credentials } from "./client";
import { launch, type Outcome } from "./command";
import { createOrg, type OrgOptions, type TestOrg } from "./organizations";

export type ApiOrg = TestOrg & { api: ApiClient };

/** A running production build, as a test sees it. */
export interface TestApp {
  url: string;
  env: Record<string, string>;
  /** On the app's database: `ctx.db` is Prisma, and `ctx.pool` is pg. */
  ctx: Runtime;
  sandbox: SandboxControl;
  /** Without credentials, a stranger. */
  client(credentials?: Credentials): ApiClient;
  createOrg(options?: OrgOptions): Promise<ApiOrg>;
  admin(...args: string[]): Promise<Outcome>;
}

export function connectToApp(env: Record<string, string>): TestApp {
  const url = `http://127.0.0.1:${env.PORT}`;
  const ctx = createContext(readSettings(env), createLogger("silent"));
  return {
    url,
    env,
    ctx,
    sandbox: sandboxControl(env.TEST_SANDBOX_URL ?? ""),
    client: (credentials) => apiClient(url, credentials),
    async createOrg(options) {
      const org = await createOrg(ctx, options);
      return { ...org, api: apiClient(url, org) };
    },
    admin: (...args) => launch(["admin", ...args], env).exited,
  };
}

let shared: TestApp | undefined;

/** The app that the whole run shares. Keep to your own organizations, and aim faults at them alone. */
export function sharedApp(): TestApp {
  const env = process.env.TEST_STACK_ENV;
  if (!env) throw new Error("Tests that need the running app belong in test/api or e2e.");
  return (shared ??= connectToApp(JSON.parse(env) as Record<string, string>));
}
