import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { attempt, progress, ROOT } from "./run.mjs";

// No package's install script is needed, and Prisma's would reach for a download.
const FLAGS = ["--include=dev", "--ignore-scripts", "--no-save", "--no-audit", "--no-fund"];
const SETTINGS = {
  npm_config_dry_run: "false",
  npm_config_global: "false",
  // The package that holds the script of /docs asks for Node 22, but none of it runs in Node.
  npm_config_engine_strict: "false",
  npm_config_loglevel: "error",
  // Left alone, npm waits five minutes on a connection that has gone silent.
  npm_config_fetch_timeout: process.env.npm_config_fetch_timeout ?? "60000",
};

/**
 * npm does not repeat a download that breaks off midway. Each try takes what the last one got from
 * the cache, but for one that asks afresh, since a cached list of versions can be too old.
 */
const TRIES = ["offline", "offline", "online", "offline", "offline"];

const packagesIn = (file) => JSON.parse(readFileSync(path.join(ROOT, file), "utf8")).packages;

/** Names the lock file's packages that are wanted and not installed. */
function missing(isWanted) {
  // npm writes this file last, so an install that was cut short has none.
  const record = "node_modules/.package-lock.json";
  const installed = existsSync(path.join(ROOT, record)) ? packagesIn(record) : {};
  return Object.entries(packagesIn("package-lock.json"))
    .filter(([folder, entry]) => folder && installed[folder]?.version !== entry.version)
    .filter(([, entry]) => isWanted(entry))
    .map(([folder]) => folder.split("node_modules/").at(-1));
}

/** Postgres and the compilers are optional packages, which npm drops silently when one fails. */
function missingBinaries() {
  const ownLibc = process.report.getReport().header.glibcVersionRuntime ? "glibc" : "musl";
  return missing(
    ({ os = [], cpu = [], libc = [ownLibc] }) =>
      os.includes(process.platform) && cpu.includes(process.arch) && libc.includes(ownLibc),
  );
}

export async function installDependencies() {
  const hasRequired = () => missing((entry) => !entry.optional).length === 0;
  if (hasRequired()) return;
  for (const [index, source] of TRIES.entries()) {
    progress(
      `Installing dependencies${index ? ` again, try ${index + 1} of ${TRIES.length}` : ""}…`,
    );
    const args = ["install", ...FLAGS, `--prefer-${source}`];
    if ((await attempt("npm", args, { env: SETTINGS })) && missingBinaries().length === 0) return;
  }
  if (!hasRequired()) {
    progress("\nStopped, because the dependencies could not be installed. npm's reason is above.");
    process.exit(1);
  }
  progress(`Going on without ${missingBinaries().join(", ")}. "npm install" tries once more.`);
}
