import path from "node:path";
import { createPool, isDatabaseAway } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";
import { appUrlOf, readSettings, type Settings } from "@/lib/platform/settings";
import { checkVariables, SettingsError } from "@/lib/platform/settings/check";
import {
  type Environment,
  VARIABLE_NAMES,
  type Variables,
} from "@/lib/platform/settings/environment";
import { findMisspellings } from "@/lib/platform/settings/misspelt";
import { looksLikeProduction, modeOf } from "@/lib/platform/settings/mode";
import { dataFile, generatedSecret } from "./data-dir";
import { givenEnvironment } from "./env-file";
import { Failure } from "./failure";
import { PACKAGE_ROOT } from "./processes";

const NO_KEYS =
  "APP_URL is a public address, but no gateway key is set: this is the sandbox, and no demo accounts are made. To take real money, set PAYSTACK_SECRET_KEY or the Maya keys before anyone signs up.";

type Closer = () => Promise<void>;
/** A rotation is the one command that may run with a key that the database does not know yet. */
type Role = "server" | "admin" | "rotation";

function reportMisspellings(env: Environment): void {
  const found = findMisspellings(env);
  const messages = found.map(({ message }) => message);
  if (found.some(({ fatal }) => fatal)) throw new SettingsError(messages);
  for (const message of messages) console.error(message);
}

/**
 * Checks the settings and puts them all in `process.env`, where Next and child processes find them.
 * Then moves to the package's folder, from which the app reads its own files.
 */
export function loadVariables(): Variables {
  const env = givenEnvironment();
  if (!isSupervised()) reportMisspellings(env);
  const given = Object.fromEntries(VARIABLE_NAMES.map((name) => [name, env[name] ?? ""]));
  const { DATA_DIR, SELLER_LOGO } = checkVariables(given);
  Object.assign(process.env, given, {
    DATA_DIR: path.resolve(DATA_DIR),
    SELLER_LOGO: SELLER_LOGO ? path.resolve(SELLER_LOGO) : "",
  });
  process.chdir(PACKAGE_ROOT);
  return checkVariables(process.env);
}

/** What the seller has set for themselves, which the sandbox's settings do not replace. */
const keptInSandbox = ({
  SMTP_URL,
  SELLER_PIN,
  DIGITAX_API_KEY,
  DIGITAX_BASE_URL = "",
  ...given
}: Variables): Environment => ({
  ...(SMTP_URL && { SMTP_URL }),
  ...(SELLER_PIN && { SELLER_PIN }),
  ...(DIGITAX_API_KEY && { DIGITAX_API_KEY, DIGITAX_BASE_URL }),
  ...(given.DARAJA_CONSUMER_KEY && { DARAJA_BASE_URL: "" }),
  ...Object.fromEntries(
    Object.entries(given)
      .filter(([name, value]) => value && /^(PAYBILL_|DARAJA_|SELLER_BANK_)/.test(name))
      .map(([name, value]) => [name, String(value)]),
  ),
});

async function supplyWhatIsMissing(given: Variables, role: Role, closers: Closer[]): Promise<void> {
  const { DATA_DIR } = given;
  for (const name of ["NEXTAUTH_SECRET", "ENCRYPTION_KEY"] as const) {
    process.env[name] = given[name] ?? (await generatedSecret(DATA_DIR, name));
  }
  if (!given.DATABASE_URL) {
    const { shareCluster } = await import("./postgres/share");
    const database = await shareCluster({
      folder: dataFile(DATA_DIR, "postgres"),
      password: await generatedSecret(DATA_DIR, "POSTGRES_PASSWORD"),
    });
    closers.push(database.close);
    process.env.DATABASE_URL = database.url;
  }
  if (!isSupervised()) await prepareDatabase(readSettings(process.env), role);
  if (modeOf(given) === "sandbox" && !given.SANDBOX_URL) {
    const { borrowSandbox, shareSandbox } = await import("./sandbox");
    const open = role === "server" ? shareSandbox : borrowSandbox;
    const sandbox = await open(DATA_DIR, appUrlOf(given));
    closers.push(sandbox.close);
    Object.assign(process.env, sandbox.env, keptInSandbox(given));
  }
}

/** Whether `start` launched this process, having prepared everything for it. */
const isSupervised = (): boolean => process.env.NYOTA_SUPERVISED !== undefined;

async function prepareDatabase(settings: Settings, role: Role): Promise<void> {
  const { migrate } = await import("@/lib/platform/db/migrate");
  const { checkKey } = await import("@/lib/platform/db/key");
  const { createDatabase } = await import("@/lib/platform/db/client");
  const { noticeMove } = await import("@/lib/billing/reconciliation/restore/notice");
  const pool = createPool(settings.databaseUrl, 2, createLogger("silent"));
  try {
    await pool.query("SELECT").catch((error: NodeJS.ErrnoException) => {
      const advice = isDatabaseAway(error) ? "Check that it is running." : "Check the address.";
      throw new Failure(
        `Cannot open the database of DATABASE_URL (${error.message || error.code}). ${advice}`,
      );
    });
    const undecided = looksLikeProduction(settings);
    await migrate(pool, settings.mode, { undecided });
    if (role !== "rotation") await checkKey(pool, settings);
    // Before anything can issue an invoice.
    const db = createDatabase(pool);
    await noticeMove({ db, now: () => new Date() }).finally(() => db.$disconnect());
    if (undecided) console.error(NO_KEYS);
  } finally {
    await pool.end();
  }
}

/** Runs `work` with secrets, a migrated database and, when there are no keys, the sandbox. */
export async function withServices(
  given: Variables,
  role: Role,
  work: (settings: Settings) => Promise<void>,
): Promise<void> {
  const closers: Closer[] = [];
  try {
    await supplyWhatIsMissing(given, role, closers);
    await work(readSettings(process.env));
  } finally {
    for (const close of closers.reverse()) await close();
  }
}
