import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { installDependencies } from "./install.mjs";
import { progress, ROOT, run, tool } from "./run.mjs";
import { copyScalar, VENDOR_FOLDER } from "./scalar.mjs";

export const WEB_FOLDER = process.env.NEXT_DIST_DIR || ".next";

const SHARED_SOURCES = ["lib", "package-lock.json", "tsconfig.json", "scripts/build.mjs"];

function filesIn(source) {
  const full = path.join(ROOT, source);
  if (!existsSync(full) || source.endsWith(".test.ts")) return [];
  if (!statSync(full).isDirectory()) return [source];
  return readdirSync(full)
    .filter((name) => !name.startsWith("."))
    .sort()
    .flatMap((name) => filesIn(path.join(source, name)));
}

function fingerprint(sources) {
  const hash = createHash("sha256");
  for (const file of sources.flatMap(filesIn)) {
    hash.update(file).update(readFileSync(path.join(ROOT, file)));
  }
  return hash.digest("hex");
}

/** Runs `build` unless `output` was made from these very sources. One build runs at a time. */
async function whenStale(output, sources, build) {
  const stamp = path.resolve(ROOT, output, ".built-from");
  const current = fingerprint(sources);
  const isFresh = () => existsSync(stamp) && readFileSync(stamp, "utf8") === current;
  if (isFresh()) return;
  const { lock } = await import("proper-lockfile");
  const unlock = await lock(path.join(ROOT, `.build-${path.basename(output)}`), {
    realpath: false,
    retries: { retries: 3600, minTimeout: 250, maxTimeout: 250 },
  });
  try {
    if (isFresh()) return;
    rmSync(stamp, { force: true });
    await build();
    writeFileSync(stamp, current);
  } finally {
    await unlock();
  }
}

export async function generateClient() {
  await installDependencies();
  await whenStale("lib/platform/db/generated", ["prisma/schema", "package-lock.json"], async () => {
    progress("Generating the database client…");
    // Generating needs no schema engine, and naming any executable stops Prisma downloading one.
    await run(tool("prisma"), ["generate", "--no-hints"], {
      env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
      stdout: "ignore",
    });
  });
}

/** What `npm run dev` needs too, though it builds no web app. */
async function generateFiles() {
  await generateClient();
  await whenStale(VENDOR_FOLDER, ["package-lock.json", "scripts/scalar.mjs"], copyScalar);
}

/** Each command is a chunk of its own, so that a process loads only what it runs. */
export async function buildCli() {
  await generateFiles();
  await whenStale("dist", ["cli", "sandbox", ...SHARED_SOURCES], async () => {
    const { build } = await import("esbuild");
    rmSync(path.join(ROOT, "dist"), { recursive: true, force: true });
    await build({
      absWorkingDir: ROOT,
      entryPoints: ["cli/main.ts", "cli/read-statement.ts", "cli/draw-pdf.ts"],
      outdir: "dist",
      bundle: true,
      splitting: true,
      packages: "external",
      platform: "node",
      format: "esm",
      target: "node20",
    });
  });
}

export async function buildWeb() {
  await generateFiles();
  const sources = ["app", "components", "public", "next.config.mjs", "postcss.config.mjs"];
  await whenStale(WEB_FOLDER, [...sources, VENDOR_FOLDER, ...SHARED_SOURCES], async () => {
    progress("Building the web app, which takes about a minute…");
    await run(tool("next"), ["build"], { env: { NODE_ENV: "production" } });
  });
}
