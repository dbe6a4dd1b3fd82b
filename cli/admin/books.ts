import type { Command } from "commander";
import type { SweepReport } from "@/lib/billing/reconciliation/sweep/pages";
import { SWEEP_DAYS, sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { wholeNumber } from "@/lib/contract/fields";
import type { Flag } from "@/lib/platform/db/generated/client";
import { resolveFlag } from "@/lib/platform/flags";
import { audit, type AuditReport } from "@/lib/reports/audit/audit";
import { Failure } from "../failure";
import { parsedBy, pastedId } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";

const indented = (lines: string[]): string[] => lines.map((line) => `        ${line}`);

function describeFlag({ key, message, reference, organizationId, createdAt }: Flag): string[] {
  const about = [createdAt.toISOString(), organizationId, reference].filter(Boolean);
  return [`flag    ${key}`, ...indented([message, about.join("  ")])];
}

function describeAudit({ balanced, checks, flags, unsigned }: AuditReport): string {
  const waiting = flags.length === 1 ? "1 flag needs" : `${flags.length} flags need`;
  return [
    ...checks.flatMap(({ rule, breaches }) => [
      `${breaches.length === 0 ? "ok    " : "BROKEN"}  ${rule}`,
      ...indented(breaches),
    ]),
    ...flags.flatMap(describeFlag),
    ...unsigned.map((number) => `tax     ${number} is not signed after a day`),
    "",
    balanced ? "The books balance." : "The books DO NOT balance.",
    flags.length === 0 ? "No flags are open." : `${waiting} you. Close one with resolve-flag.`,
  ].join("\n");
}

export function describeSweep({ examined, repaired, unknown, unchecked }: SweepReport): string {
  const section = (title: string, references: string[]): string[] => [
    `${title}: ${references.length}`,
    ...indented(references),
  ];
  return [
    `Payments examined: ${examined}`,
    ...section("Missed, and now booked", repaired),
    ...section("Not in our books, and flagged", unknown),
    ...section("Could not be checked", unchecked),
  ].join("\n");
}

export function register(program: Command, run: Run): void {
  readOnly(program.command("audit"))
    .description("check the books and list open flags; exits 0 only when the books balance")
    .action(() =>
      run(async (ctx) => {
        const report = await audit(ctx);
        if (!report.balanced) process.exitCode = 1;
        return describeAudit(report);
      }),
    );

  program
    .command("resolve-flag")
    .description("close a flag that you have dealt with; no money moves")
    .argument("<key>", "as audit prints it", pastedId)
    .action((key: string) =>
      run(async (ctx) => {
        if (await resolveFlag(ctx.db, key, ctx.now())) return `Resolved ${key}.`;
        throw new Failure(`No open flag has the key ${key}. The audit command lists them.`);
      }),
    );

  program
    .command("sweep")
    .description("compare recent payments with the gateways' records, and book what was missed")
    .option("--days <count>", "how far back", parsedBy(wholeNumber(1, 3650)), SWEEP_DAYS)
    .action(({ days }: { days: number }) =>
      run(async (ctx) => {
        const report = await sweepPayments(ctx, days);
        if (report.unchecked.length > 0) process.exitCode = 1;
        return describeSweep(report);
      }),
    );
}
