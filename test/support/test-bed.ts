import { createLogger } from "@/lib/platform/log";
import { createPrinter } from "@/lib/platform/printer";
import { readSettings } from "@/lib/platform/settings";
import { createContext, type Runtime } from "@/lib/runtime";
import { type SandboxControl, sandboxControl } from "@/sandbox/control";
import { startSandbox } from "@/sandbox/server";
import { TEST_ENV } from "./environment";
import { createOrg, type OrgOptions, type TestOrg } from "./organizations";
import { createTestDatabase } from "./postgres";

export interface TestBedOptions {
  env?: Record<string, string>;
  /** Starts the clock stopped at this time. Otherwise it is real until it is set. */
  now?: Date | string;
  /** Where the sandbox sends webhooks. Without it none are sent. */
  appUrl?: string;
  /** Has invoices signed by the DigiTax stand-in, under its made-up seller's PIN. */
  signing?: boolean;
}

export interface TestBed {
  ctx: Runtime;
  sandbox: SandboxControl;
  /** Stops the clock of the context and the sandbox at this time. */
  setNow(time: Date | string): void;
  advance(ms: number): void;
  createOrg(options?: OrgOptions): Promise<TestOrg>;
  /** Everything that the context has logged. */
  logs(): string;
  close(): Promise<void>;
}

/** Shared, since starting a thread costs as much as a hundred PDFs. */
const printer = createPrinter(createLogger("silent"));

/** The billing code in this process, on a database and a sandbox of its own. No worker runs. */
export async function createTestBed(options: TestBedOptions = {}): Promise<TestBed> {
  let stoppedAt = options.now === undefined ? null : new Date(options.now).getTime();
  const now = (): Date => new Date(stoppedAt ?? Date.now());
  const [database, sandbox] = await Promise.all([
    createTestDatabase(),
    startSandbox({ now, appUrl: options.appUrl, signing: options.signing }),
  ]);
  const settings = readSettings({
    ...TEST_ENV,
    ...sandbox.env,
    APP_URL: options.appUrl,
    DATABASE_URL: database.url,
    ...options.env,
  });
  const lines: string[] = [];
  const log = createLogger(settings.logLevel, { write: (line) => void lines.push(line) });
  const ctx = { ...createContext(settings, log), printer, now };
  return {
    ctx,
    sandbox: sandboxControl(sandbox.url),
    setNow: (time) => void (stoppedAt = new Date(time).getTime()),
    advance: (ms) => void (stoppedAt = now().getTime() + ms),
    createOrg: (org) => createOrg(ctx, org),
    logs: () => lines.join(""),
    async close() {
      await Promise.all([sandbox.close(), ctx.close()]);
      await database.drop();
    },
  };
}
