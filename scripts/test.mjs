// `npm test` runs every stage; `npm test -- api pay` runs one, handing the rest to its tool.
import { installChromium } from "./browser.mjs";
import { buildCli, buildWeb, generateClient } from "./build.mjs";
import { progress, run, tool } from "./run.mjs";

const check = (name, args) => run(tool(name), args, { stdout: "inherit" });
const vitest = (project, args) => check("vitest", ["run", "--project", project, ...args]);

const SHORT_SIMULATION = ["test/simulation/main.mjs", "--operations", "600", "--seed", "1"];

async function buildAll() {
  await buildCli();
  await buildWeb();
}

const STAGES = {
  async lint(args) {
    await check("eslint", ["--max-warnings=0", ...args]);
    await check("knip", ["--no-progress", "--treat-config-hints-as-errors"]);
  },
  types: (args) => check("tsc", args),
  unit: (args) => vitest("unit", args),
  async db(args) {
    // Statements are read by a built script.
    await buildCli();
    await vitest("db*", args);
  },
  simulation: (args) =>
    run(process.execPath, [...SHORT_SIMULATION, ...args], { stdout: "inherit" }),
  async api(args) {
    await buildAll();
    await vitest("api", args);
  },
  async e2e(args) {
    await installChromium();
    await buildAll();
    await check("playwright", ["test", ...args]);
  },
};

const [only, ...args] = process.argv.slice(2);
if (only && !Object.hasOwn(STAGES, only)) {
  progress(`There is no stage "${only}". Choose from: ${Object.keys(STAGES).join(", ")}.`);
  process.exit(1);
}

await generateClient();
for (const stage of only ? [only] : Object.keys(STAGES)) {
  const startedAt = Date.now();
  progress(`\n▶ ${stage}`);
  await STAGES[stage](args);
  progress(`✓ ${stage} passed in ${Math.round((Date.now() - startedAt) / 1000)} s`);
}
