import { freePort } from "@/cli/ports";
import { startSandbox } from "@/sandbox/server";
import { connectToApp, type TestApp } from "./app";
import { launch, type RunningCommand } from "./command";
import { TEST_ENV } from "./environment";
import { createTestDatabase, startPostgres, type TestPostgres } from "./postgres";

export interface StackOptions {
  /** Laid over the defaults; "" unsets one. The gateways' addresses stay the sandbox's. */
  env?: Record<string, string>;
  webs?: number;
  workers?: number;
  /** Gives the stack a server of its own, to stop and start through `postgres`. */
  ownPostgres?: boolean;
  /** Has invoices signed by the DigiTax stand-in. */
  signing?: boolean;
}

export type Web = RunningCommand & { url: string };

export interface Stack extends TestApp {
  webs: Web[];
  workers: RunningCommand[];
  postgres: TestPostgres | null;
  /** On a free port, unless given one such as `stack.env.PORT`. */
  addWeb(port?: number | string): Promise<Web>;
  addWorker(): Promise<RunningCommand>;
  /** The output of every process so far. */
  logs(): string;
  close(): Promise<void>;
}

/** Production web and worker processes, with a database and a sandbox of their own. */
export async function startStack(options: StackOptions = {}): Promise<Stack> {
  const postgres = options.ownPostgres ? await startPostgres() : null;
  // The template is tied to test data, so a live stack has to migrate a database for itself.
  const empty = options.env?.PAYSTACK_SECRET_KEY?.startsWith("sk_live_");
  const database = await createTestDatabase({ serverUrl: postgres?.url, empty });
  const PORT = String(await freePort());
  const APP_URL = `http://127.0.0.1:${PORT}`;
  const sandbox = await startSandbox({ appUrl: APP_URL, signing: options.signing });
  const own = { PORT, APP_URL, DATABASE_URL: database.url, TEST_SANDBOX_URL: sandbox.url };
  const app = connectToApp({ ...TEST_ENV, ...sandbox.env, ...own, ...options.env });
  const processes = (): RunningCommand[] => [...stack.webs, ...stack.workers];

  const stack: Stack = {
    ...app,
    postgres,
    webs: [],
    workers: [],
    async addWeb(wanted) {
      const port = String(wanted ?? (await freePort()));
      const web = {
        ...launch(["web"], { ...app.env, PORT: port }),
        url: `http://127.0.0.1:${port}`,
      };
      stack.webs.push(web);
      await web.waitUntilReady();
      return web;
    },
    async addWorker() {
      const worker = launch(["worker"], app.env);
      stack.workers.push(worker);
      await worker.waitUntilReady();
      return worker;
    },
    logs: () =>
      processes()
        .map((each) => each.logs())
        .join(""),
    async close() {
      await Promise.all(processes().map((each) => each.kill("SIGKILL")));
      await Promise.all([sandbox.close(), app.ctx.close()]);
      await (postgres ? postgres.close() : database.drop());
    },
  };

  const { webs = 1, workers = 1 } = options;
  await Promise.all([
    ...Array.from({ length: webs }, (_, index) => stack.addWeb(index === 0 ? PORT : undefined)),
    ...Array.from({ length: workers }, () => stack.addWorker()),
  ]).catch((error: Error) => stack.close().then(() => Promise.reject(error)));
  return stack;
}
