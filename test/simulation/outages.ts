import type { FaultInput } from "@/sandbox/control";
import type { Random } from "./random";
import type { Outage } from "./witness";
import { DAY, type Org, type World } from "./world";

const GATEWAYS = { KES: "paystack", PHP: "maya" } as const;
const DAYS_BETWEEN = { least: 25, most: 90 };
const DAYS_LONG = [2, 9, 9, 14];

type Kind = Pick<Outage, "name" | "only"> & { fault: FaultInput };

const EITHER: Kind[] = [
  { name: "errors", fault: { kind: "error", status: 503 } },
  { name: "cut connections", fault: { kind: "drop" } },
  { name: "a bad key", fault: { kind: "refuse_merchant", reason: "bad_key" } },
  { name: "a refused merchant", fault: { kind: "refuse_merchant", reason: "deactivated" } },
  {
    name: "a refused currency",
    fault: { kind: "refuse_merchant", reason: "currency" },
    only: ["openCheckout", "sendPrompt", "chargeCard"],
  },
];

const KINDS: Record<Outage["gateway"], Kind[]> = {
  maya: EITHER,
  paystack: [
    ...EITHER,
    {
      name: "M-Pesa alone",
      fault: { kind: "error", status: 503, operation: "charge" },
      only: ["sendPrompt"],
    },
  ],
};

/** The outage that the organization's gateway was in at that time, if any. */
export const outageAt = (world: World, org: Org, at = world.now): Outage | undefined =>
  world.seen.outages.find(
    ({ gateway, start, end }) => gateway === GATEWAYS[org.currency] && start <= at && at < end,
  );

/** Takes a gateway away from everyone for days, now and then. Call `update` while nothing runs. */
export class Outages {
  private changesAt: number;
  private current: { outage: Outage; faultId: number } | null = null;

  constructor(
    private readonly world: World,
    private readonly gateway: Outage["gateway"],
    private readonly random: Random,
  ) {
    this.changesAt = this.nextStart();
  }

  async update(): Promise<void> {
    if (this.current && this.world.calm) await this.end();
    if (this.world.calm || this.world.now < this.changesAt) return;
    await (this.current ? this.end() : this.start());
  }

  private nextStart(): number {
    return this.world.now + this.random.between(DAYS_BETWEEN.least, DAYS_BETWEEN.most) * DAY;
  }

  private async start(): Promise<void> {
    const { world, gateway, random } = this;
    const { sandbox } = world.bed;
    // A payer's own fault would strike in its place.
    for (const { email, currency } of world.orgs) {
      if (GATEWAYS[currency] === gateway) await sandbox.clearFaults({ email });
    }
    const { fault, ...kind } = random.pick(KINDS[gateway]);
    const { id } = await sandbox.addFault({ ...fault, gateway });
    const outage = { ...kind, gateway, start: world.now, end: Infinity };
    world.seen.outages.push(outage);
    world.tally.add(`outage: ${kind.name}`);
    this.current = { outage, faultId: id };
    this.changesAt = world.now + random.pick(DAYS_LONG) * DAY;
  }

  private async end(): Promise<void> {
    const { world, current } = this;
    if (!current) return;
    await world.bed.sandbox.clearFaults({ id: current.faultId });
    current.outage.end = world.now;
    this.current = null;
    this.changesAt = this.nextStart();
  }
}
