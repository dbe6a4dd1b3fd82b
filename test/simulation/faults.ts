import type { FaultInput } from "@/sandbox/control";
import { outageAt } from "./outages";
import { IMPATIENT_MS } from "./process";
import type { Random } from "./random";
import type { Org, World } from "./world";

const FAULT_RATE = 0.25;
const DENIAL_RATE = 0.3;

const TIMED = (["before", "after"] as const).flatMap((when): FaultInput[] => [
  { kind: "hang", when, ms: 3 * IMPATIENT_MS },
  { kind: "delay", when, ms: 2 * IMPATIENT_MS },
  { kind: "error", when, status: 502 },
  { kind: "drop", when },
  { kind: "garbage", when },
]);

const FAULTS: FaultInput[] = [
  ...TIMED,
  { kind: "throttle" },
  { kind: "decline", code: "insufficient_funds" },
  { kind: "decline", code: "pickup_stolen_card", httpStatus: 400 },
  ...(["pending", "failed", "not_found"] as const).map((status): FaultInput => ({
    kind: "stale",
    status,
  })),
];

/** May spoil the organization's next gateway call. Returns whether that call will be slow. */
export async function maybeSpoilCall(world: World, random: Random, org: Org): Promise<boolean> {
  if (!random.chance(FAULT_RATE) || world.calm || outageAt(world, org)) return false;
  const fault = random.pick(FAULTS);
  await world.bed.sandbox.addFault({ ...fault, email: org.email, times: 1 });
  return fault.kind === "hang" || fault.kind === "delay";
}

/** May have the gateway deny an open renewal charge for long enough to be believed. */
export async function maybeDenyRenewal(world: World, random: Random, org: Org): Promise<void> {
  if (!random.chance(DENIAL_RATE) || world.calm || outageAt(world, org)) return;
  const open = await world.query<{ reference: string }>(
    `SELECT reference FROM payments
     WHERE organization_id = $1 AND purpose = 'renewal' AND status = 'pending'
       AND NOT "order" ? 'byHand'`,
    org.organizationId,
  );
  for (const { reference } of open) {
    const scope = { reference, email: org.email, times: random.between(2, 8) };
    await world.bed.sandbox.addFault({ kind: "stale", status: "not_found", ...scope });
  }
}

/** Counts the faults that struck a call, as opposed to those that were set. */
export async function countFaults({ bed, tally }: World): Promise<void> {
  for (const { gateway, fault } of await bed.sandbox.listCalls()) {
    if (fault) tally.add(`${gateway === "digitax" ? "DigiTax" : "gateway"} ${fault}`);
  }
}
