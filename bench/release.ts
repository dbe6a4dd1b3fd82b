import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Runs the renewals of another checkout by its own benchmark, and gives their rate a second. */
export async function renewalRateOf(checkout: string, size: number): Promise<number> {
  const args = ["bench/main.mjs", "renewals", "--size", String(size)];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: checkout });
  const rate = /due renewals with invoices.*\| ([\d,]+) a second \(/.exec(stdout)?.[1];
  assert(rate, `The benchmark in ${checkout} gave no rate of renewals:\n${stdout}`);
  return Number(rate.replaceAll(",", ""));
}
