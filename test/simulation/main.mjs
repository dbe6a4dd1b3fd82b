// `npm run simulate`: bundles the simulation with the product's code, and runs it.
import { randomInt } from "node:crypto";
import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { generateClient } from "../../scripts/build.mjs";
import { ROOT } from "../../scripts/run.mjs";
import { DROP_BACKSTOPS, SABOTAGES, sabotage } from "./sabotage.mjs";

// This also installs the packages that are imported below.
await generateClient();
const { InvalidArgumentError, Option, program } = await import("commander");
const { build } = await import("esbuild");

function wholeNumber(text) {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

function count(text) {
  if (wholeNumber(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give 1 or more.");
}

/** Each round holds a pool of connections, and Postgres allows 300 in all. */
const MOST_JOBS = 16;

const options = program
  .name("npm run simulate --")
  .option("--operations <count>", "how many to run", count, 2000)
  .option(
    "--jobs <count>",
    `rounds to play at once, ${MOST_JOBS} at most`,
    count,
    availableParallelism(),
  )
  .option("--seed <number>", "fixes the operations and faults (default: any)", wholeNumber)
  .addOption(
    new Option("--sabotage <safeguard>", "take it out; the run should fail").choices(
      Object.keys(SABOTAGES),
    ),
  )
  .parse()
  .opts();

/** Drawing the PDF of every receipt would be much of a run's work, and no check reads one. */
const blankPdfs = {
  name: "blank PDFs",
  setup: (bundle) =>
    bundle.onLoad({ filter: /platform[\\/]printer\.ts$/ }, () => ({
      contents:
        "export const createPrinter = () => ({ print: async () => Buffer.alloc(0), close() {} });",
    })),
};

const outdir = path.join(ROOT, `node_modules/.cache/simulation-${process.pid}`);
process.once("exit", () => rmSync(outdir, { recursive: true, force: true }));
await build({
  absWorkingDir: ROOT,
  entryPoints: ["test/simulation/simulate.ts", "test/simulation/player.ts"],
  outdir,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  plugins: [blankPdfs, ...(options.sabotage ? [sabotage(options.sabotage)] : [])],
});
const { simulate } = await import(pathToFileURL(path.join(outdir, "simulate.mjs")).href);

const held = await simulate({
  operations: options.operations,
  seed: options.seed ?? randomInt(1e9),
  jobs: Math.min(options.jobs, MOST_JOBS),
  playerScript: path.join(outdir, "player.mjs"),
  sql: options.sabotage && DROP_BACKSTOPS,
});
process.exit(held ? 0 : 1);
