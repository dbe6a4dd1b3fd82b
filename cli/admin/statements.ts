import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import type { Command } from "commander";
import { importStatement } from "@/lib/billing/statements/import";
import type { StatementResult } from "@/lib/contract/operator/transfers";
import { refuseLargeFile } from "@/lib/gateways/statements/read";
import { formatDate } from "@/lib/pricing/calendar";
import { countOf, formatCount, formatMoney, toMinor } from "@/lib/pricing/money";
import { Failure } from "../failure";
import type { Run } from "./run";

async function load(given: string): Promise<Buffer> {
  // `npm run` moves to the package's folder, and remembers where it was typed.
  const viaNpm = process.env.npm_lifecycle_event === "admin" && process.env.INIT_CWD;
  const file = path.resolve(viaNpm || ".", given);
  const cannotRead = ({ code }: NodeJS.ErrnoException): never => {
    throw new Failure(
      code === "ENOENT" ? `There is no file ${file}.` : `Cannot read ${file}: ${code}.`,
    );
  };
  refuseLargeFile((await stat(file).catch(cannotRead)).size);
  return readFile(file).catch(cannotRead);
}

function describe(result: StatementResult): string {
  const { dryRun, amounts, reversals, from, to } = result;
  const money = (major: number): string => formatMoney(toMinor(major), "KES");
  const day = (time: string): string => formatDate(new Date(time), "KES");
  return [
    dryRun && "Dry run: nothing was booked. An import would give this.",
    from && to && `Payments from ${day(from)} to ${day(to)}.`,
    `Booked: ${countOf(result.booked, "payment")}, ${money(amounts.booked)}.`,
    `Unmatched: ${countOf(result.unmatched, "payment")}, ${money(amounts.unmatched)}.`,
    `Known already: ${countOf(result.duplicates, "payment")}.`,
    `Other rows: ${formatCount(result.ignored)}.`,
    amounts.charges > 0 && `Charges: ${money(amounts.charges)}.`,
    reversals.booked > 0 && `Reversals booked: ${formatCount(reversals.booked)}.`,
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    !dryRun && result.unmatched > 0 && "Assign unmatched money at /console/transfers.",
  ]
    .filter(Boolean)
    .join("\n");
}

export function register(program: Command, run: Run): void {
  program
    .command("import-statement")
    .description("import an M-Pesa statement; each receipt is booked once")
    .argument("<file>", "from the organization portal: .xls, .xlsx or CSV")
    .option("--dry-run", "say what would be booked, and change nothing")
    .option("--json", "print the result as the API gives it")
    .action(async (file: string, { dryRun, json }: { dryRun?: true; json?: true }) => {
      const bytes = await load(file);
      await run(async (ctx) => {
        const result = await importStatement(ctx, bytes, { dryRun });
        return json ? result : describe(result);
      });
    });
}
