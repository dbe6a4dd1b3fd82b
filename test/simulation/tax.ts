import { retrySigning } from "@/lib/billing/tax/refusals";
import type { FaultInput } from "@/sandbox/control";
import { inProcess } from "./process";
import type { Random } from "./random";
import type { World } from "./world";

const SPOILT_CALLS = (["before", "after"] as const).flatMap((when): FaultInput[] => [
  { kind: "error", when, status: 502 },
  { kind: "drop", when },
  { kind: "garbage", when },
]);

/** Staff send again what KRA refused. */
export async function retryRefused(world: World, random: Random): Promise<void> {
  if (!world.bed.ctx.taxSigner) return;
  const sql = "SELECT invoice_id AS id FROM tax_records WHERE status = 'failed' ORDER BY 1";
  for (const [index, { id }] of (await world.query<{ id: string }>(sql)).entries()) {
    world.tally.add("refused tax document sent again");
    await inProcess(world, random.fork(index), { calls: 12 }, (ctx) => retrySigning(ctx, id));
  }
}

/** Until the next wave, KRA signs, stalls or refuses, and a few of DigiTax's calls may fail. */
export async function changeTaxWeather(world: World, random: Random): Promise<void> {
  const { ctx, sandbox } = world.bed;
  if (!ctx.taxSigner) return;
  const troubled = !world.calm && random.chance(0.15);
  await sandbox.configure({
    taxSigning: troubled ? random.pick(["stall", "refuse"]) : "sign",
    conflictNamesSale: random.chance(0.5),
  });
  if (world.calm) return;
  if (random.chance(0.4)) {
    const fault = { ...random.pick(SPOILT_CALLS), times: random.between(1, 4) };
    await sandbox.addFault({ ...fault, gateway: "digitax" });
  }
  if (random.chance(0.2)) await retryRefused(world, random.fork("retry"));
}
