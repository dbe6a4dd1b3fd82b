import os from "node:os";
import { Argument, InvalidArgumentError, program } from "commander";
import { type Bench, type Measure, openBench, type Row } from "./bench";
import { sellersConsole } from "./measures/console";
import { csvExport } from "./measures/export";
import { page } from "./measures/page";
import { pdf } from "./measures/pdf";
import { renewals, throttled } from "./measures/renewals";
import { scale } from "./measures/scale";
import { slowGateway } from "./measures/slow-gateway";
import { start } from "./measures/start";
import { pay, reads, webhooks } from "./measures/throughput";
import { memoryRows } from "./memory";

const MEASURES: Record<string, Measure> = {
  reads,
  webhooks,
  pay,
  "slow-gateway": slowGateway,
  pdf,
  renewals,
  throttled,
  scale,
  console: sellersConsole,
  export: csvExport,
  start,
  page,
};

function fraction(text: string): number {
  if (Number(text) >= 0.01 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Give a number from 0.01 to 1.");
}

/** A measure whose work was not really done has no figure. */
async function attempt(bench: Bench, name: string, measure: Measure): Promise<Row[]> {
  console.error(`▶ ${name}`);
  try {
    const rows = await measure(bench);
    for (const { measure, result } of rows) console.error(`  ${measure}: ${result}`);
    return rows;
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return [{ measure: name, target: "", result: "Failed; see above", met: false }];
  } finally {
    await bench.tidy();
  }
}

function markdown(rows: Row[]): string {
  const lines = [
    ["Measure", "Target", "Result", "Met"],
    ...rows.map(({ measure, target, result, met }) => [
      measure,
      target,
      result,
      met === null ? "" : met ? "Yes" : "No",
    ]),
  ];
  const width = (column: number): number =>
    Math.max(...lines.map((cells) => cells[column]?.length ?? 0));
  return lines
    .toSpliced(
      1,
      0,
      [0, 1, 2, 3].map((column) => "-".repeat(width(column))),
    )
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(width(column))).join(" | ")} |`)
    .join("\n");
}

const { size, release } = program
  .name("npm run bench --")
  .addArgument(
    new Argument("[measures...]", "all, if none is named").choices(Object.keys(MEASURES)),
  )
  .option("--size <fraction>", "shrinks every count and duration, for a quick run", fraction, 1)
  .option("--release <folder>", "a checkout of the first release, whose renewals are run too")
  .parse()
  .opts<{ size: number; release?: string }>();

const bench = await openBench({ size, release });
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, () => void bench.close().finally(() => process.exit(130)));
}
const rows: Row[] = [];
for (const [name, measure] of Object.entries(MEASURES)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  rows.push(...(await attempt(bench, name, measure)));
}
await bench.close();

const machine = `${os.availableParallelism()} cores (${os.cpus()[0]?.model}), Node ${process.versions.node}`;
const minutes = (process.uptime() / 60).toFixed(1);
console.log(`\n${markdown([...rows, ...memoryRows(bench.peakMb)])}\n`);
console.log(`On ${machine}, in ${minutes} minutes${size < 1 ? `, at ${size} of full size` : ""}.`);
