import { setTimeout as sleep } from "node:timers/promises";
import { sweepDaily, sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { pruneExpired } from "@/lib/jobs/retention/prune";
import { serviceKey } from "@/test/support/operator";
import { createTestBed } from "@/test/support/test-bed";
import { createCoupons, maybeEditPrices } from "./catalog";
import { checkAll, unfinished } from "./checks";
import { recordHistory } from "./checks/history";
import { checkRetention } from "./checks/retention";
import { countOutcomes } from "./coverage";
import { countFaults } from "./faults";
import { anyOperation, JOIN, type Operation } from "./operations";
import { Outages } from "./outages";
import { liftTimeLimits } from "./patience";
import { IMPATIENT_MS, inProcess } from "./process";
import type { Random } from "./random";
import type { Breach, Tally } from "./tally";
import { changeTaxWeather, retryRefused } from "./tax";
import { importStatement } from "./transfers";
import { carryWebhooks, noteDisputesHeard } from "./webhooks";
import { runDueJobs } from "./worker";
import { DAY, HOUR, MINUTE, type Org, SECOND, World } from "./world";

const OPERATIONS_PER_ORG = 40;
const LEAST_ORGS = 20;
const OPERATIONS_PER_WAVE = 14;
const LEAST_DAYS = 150;
const CLOCK_TICK_MS = 25;
/** Ahead of Postgres's clock, so that a job queued for "now" is due; and before a 29 February. */
const EARLIEST_START = Date.UTC(2095, 6);

export interface RoundPlan {
  operations: number;
  random: Random;
  tally: Tally;
  /** Whether KRA signs its invoices, which a seller may leave off. */
  signing: boolean;
  /** Run on the new database first. */
  sql?: string;
}

/** Some organizations live through some months, on a database and a sandbox of their own. */
export async function playRound(plan: RoundPlan): Promise<Breach[]> {
  const { operations, random, tally, signing, sql } = plan;
  const start = EARLIEST_START + random.between(0, 365 * DAY);
  const env = { LOG_LEVEL: "error", DATABASE_POOL_SIZE: "12", GATEWAY_TIMEOUT_MS: "15000" };
  const bed = await createTestBed({ now: new Date(start), env, signing });
  // Between jumps the clock runs, since a request may be waiting for a time to come.
  const ticking = setInterval(() => bed.advance(CLOCK_TICK_MS), CLOCK_TICK_MS);
  try {
    await liftTimeLimits(bed.ctx);
    const world = new World(bed, tally, await serviceKey(bed.ctx));
    if (sql) await bed.ctx.pool.query(sql);
    await recordHistory(world);
    await createCoupons(world);
    await bed.sandbox.addFault({ kind: "webhook_hold" });
    await populate(world, Math.max(LEAST_ORGS, Math.ceil(operations / OPERATIONS_PER_ORG)));
    const outages = (["paystack", "maya"] as const).map(
      (gateway) => new Outages(world, gateway, random.fork(gateway)),
    );
    await live(world, random, operations, outages);
    await calmDown(world, random.fork("calm"), start, outages);
    await checkAll(world);
    await Promise.all([countFaults(world), countOutcomes(world)]);
    await checkRetention(world);
    tally.add("days", Math.round((world.now - start) / DAY));
    return world.breaches;
  } finally {
    clearInterval(ticking);
    await bed.close();
  }
}

async function populate(world: World, count: number): Promise<void> {
  for (let index = 0; index < count; index++) {
    const currency = index % 4 === 3 ? "PHP" : "KES";
    const org = await world.bed.createOrg({ currency });
    const weight = [8, 3, 1, 1, 1][index % 5] ?? 1;
    const [phone, otherPhone] = [`0712${100_000 + index}`, `0722${100_000 + index}`];
    const [quiet, graceDays] = [weight === 1, [1, 4, 9][index % 3] ?? 1];
    world.orgs.push({ ...org, currency, weight, quiet, graceDays, phone, otherPhone });
    world.tally.add(`organizations in ${currency}`);
  }
  // An address that nobody has proved gets only so much mail.
  await world.query("UPDATE users SET email_verified_at = created_at");
}

/** The next operations, which all race. Only the seed decides them. */
function planWave(world: World, random: Random, size: number): [Org, Operation][] {
  const wave: [Org, Operation][] = [];
  while (wave.length < size) {
    const org = random.weighted(world.orgs);
    const racing = org.quiet ? 1 : Math.min(size - wave.length, random.pick([1, 1, 1, 2, 2, 3, 4]));
    for (let count = 0; count < racing; count++) {
      wave.push([org, anyOperation(org, random)]);
    }
  }
  return wave;
}

async function live(
  world: World,
  random: Random,
  operations: number,
  outages: Outages[],
): Promise<void> {
  const meanGap = Math.max(1.5 * DAY, (LEAST_DAYS * DAY * OPERATIONS_PER_WAVE) / operations);
  for (let done = 0, index = 0; done < operations; index++) {
    const own = random.fork(index);
    const wave =
      index === 0
        ? world.orgs.slice(0, operations).map((org): [Org, Operation] => [org, JOIN])
        : planWave(world, own, Math.min(OPERATIONS_PER_WAVE, operations - done));
    done += wave.length;
    await changeTaxWeather(world, own.fork("tax"));
    await Promise.all([
      runWave(world, own, wave),
      beat(world, own.fork("during")),
      maybeCleanUp(world, own.fork("clean-up")),
    ]);

    // Now and then the worker is away, and the next wave meets what this one left unfinished.
    const pauses = own.chance(0.2) ? [] : [3 * SECOND, own.pick([5 * SECOND, 6 * MINUTE])];
    for (const ms of pauses) await beat(world, own.fork(`after ${ms}`), ms);
    await world.mailbox.deliver();
    await maybeEditPrices(world, own.fork("prices"));
    const jump = own.chance(0.25) ? own.between(0, MINUTE) : own.between(0, 2.7 * meanGap);
    // A short run jumps weeks, and a receipt that waits minutes for KRA must not wait that long.
    if (jump > 5 * DAY) for (const org of world.orgs) await world.mailbox.deliver(org);
    world.bed.advance(jump);
    await world.bed.sandbox.shiftClock();
    for (const outage of outages) await outage.update();
    if (own.chance(0.08)) await inProcess(world, own.fork("sweep"), { calls: 40 }, sweepDaily);
  }
}

async function runWave(world: World, random: Random, wave: [Org, Operation][]): Promise<void> {
  await Promise.all(
    wave.map(([org, operation], index) => {
      world.tally.add(`operation ${operation.name}`);
      const rivals = wave.filter(([other]) => other === org).length - 1;
      if (rivals > 0) world.tally.add("operations racing on one organization");
      return operation.run({ world, org, random: random.fork(index) });
    }),
  );
}

/** The nightly job that removes old rows, racing with a wave. */
async function maybeCleanUp(world: World, random: Random): Promise<void> {
  if (!random.chance(0.25)) return;
  const { died } = await inProcess(world, random, { calls: 80 }, pruneExpired);
  if (!died) world.tally.add("clean-up");
}

/** Time passes; then payers, webhooks and the worker all act at once. */
async function beat(world: World, random: Random, ms = 0): Promise<void> {
  world.bed.advance(ms);
  await Promise.all([
    world.actOnPlans(),
    carryWebhooks(world, random.fork("webhooks")),
    runDueJobs(world, random.fork("jobs")),
  ]);
  await Promise.all([world.mailbox.deliver(), noteDisputesHeard(world)]);
}

async function lastSweep(world: World, random: Random, days: number): Promise<void> {
  for (let tries = 0; tries < 3; tries++) {
    const { died } = await inProcess(world, random, { calls: 1 }, async (ctx) => {
      const { repaired } = await sweepPayments(ctx, days);
      world.tally.add("payments that only the last sweep found", repaired.length);
    });
    if (!died) return;
  }
}

/** Faults stop, and the reconciler and the sweep get the time that their deadlines allow. */
async function calmDown(
  world: World,
  random: Random,
  start: number,
  outages: Outages[],
): Promise<void> {
  const { sandbox } = world.bed;
  world.calm = true;
  for (const outage of outages) await outage.update();
  for (const { email } of world.orgs) await sandbox.clearFaults({ email });
  await changeTaxWeather(world, random.fork("tax"));
  // A delayed call still reaches the gateway after its caller has given up.
  await sleep(3 * IMPATIENT_MS);
  for (let day = 0; day < 6; day++) {
    await beat(world, random, DAY);
    await sandbox.shiftClock();
    for (const { id, status } of await sandbox.listRefunds()) {
      if (status === "needs-attention") await sandbox.advanceRefund({ id });
    }
  }
  await importStatement(world, random);
  await lastSweep(world, random, Math.ceil((world.now - start) / DAY));
  for (let tries = 0; tries < 50; tries++) {
    await retryRefused(world, random);
    await beat(world, random, tries % 5 === 4 ? 6 * HOUR : 10 * SECOND);
    if (tries > 0 && !world.hasPlans && (await unfinished(world)).length === 0) return;
  }
}
