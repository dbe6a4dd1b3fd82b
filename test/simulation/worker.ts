import { runJob } from "@/lib/jobs/tasks";
import type { Job } from "@/lib/platform/queue/jobs";
import { maybeDenyRenewal, maybeSpoilCall } from "./faults";
import { outageAt } from "./outages";
import { inProcess, type OnCall } from "./process";
import type { Random } from "./random";
import type { Try } from "./witness";
import { type Org, SECOND, type World } from "./world";

const CONCURRENCY = 8;
const RETRY_MS = 10 * SECOND;
/** More batches than this at one instant means that jobs queue each other for ever. */
const MOST_BATCHES = 500;

type Queued = Job & { id: string };

// graphile-worker tells time by Postgres's clock, so its queue is read here by the virtual one.
const TAKE = `
  UPDATE graphile_worker._private_jobs job
  SET locked_at = now(), locked_by = 'simulation', attempts = attempts + 1
  FROM graphile_worker._private_tasks task
  WHERE task.id = job.task_id AND job.id = ANY (ARRAY(
    SELECT due.id FROM graphile_worker._private_jobs due
    JOIN graphile_worker._private_tasks kind ON kind.id = due.task_id
    WHERE is_available AND run_at <= $1 AND identifier <> 'send_mail'
    ORDER BY priority, run_at LIMIT ${CONCURRENCY} FOR UPDATE OF due SKIP LOCKED))
  RETURNING job.id, identifier AS task, payload, substr(key, length(identifier) + 2) AS key`;

const FINISH = `
  WITH done AS (DELETE FROM graphile_worker._private_jobs WHERE id = $1 AND $2)
  UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL, run_at = $3
  WHERE id = $1 AND NOT $2`;

/** Runs the queued jobs that are due, several at once. One that dies stays queued. */
export async function runDueJobs(world: World, random: Random): Promise<void> {
  const until = new Date(world.now);
  for (let batch = 0; batch < MOST_BATCHES; batch++) {
    const jobs = await world.query<Queued>(TAKE, until);
    if (jobs.length === 0) return;
    await Promise.all(jobs.map((job, index) => run(world, random.fork(`${batch}.${index}`), job)));
  }
  world.breach("Nothing is left pending", "The queue never empties.");
}

/** Notes what a renewal's job asks of the gateway. Gives back how to watch it, and what it met. */
function watchRenewal(world: World, org: Org): { onCall: OnCall; tried: () => Try | null } {
  const { seen } = world;
  const { organizationId } = org;
  const from = seen.tick();
  let tried: Try | null = null;
  const onCall: OnCall = async (call, charge) => {
    const [at, outage] = [world.now, outageAt(world, org)];
    const struck = outage && (outage.only?.includes(call) ?? true);
    if (!tried?.outage) tried = { organizationId, at, outage: struck ? outage : null };
    if (!charge || call === "openCheckout") return;
    // What was queued before the charge counts as said before it.
    await world.mailbox.deliver(org);
    const { reference, amount, token } = charge;
    const until = seen.tick();
    seen.automaticCharges.push({ organizationId, reference, amount, token, at, from, until });
    world.tally.add("automatic charge");
  };
  return { onCall, tried: () => tried };
}

async function run(world: World, random: Random, { id, ...job }: Queued): Promise<void> {
  world.tally.add(`job ${job.task}`);
  const renewing = job.task === "advance_subscription" && world.findOrg(job.payload.organizationId);
  const impatient =
    renewing && random.chance(0.4) && (await maybeSpoilCall(world, random, renewing));
  const runCopy = async (copy: number): Promise<boolean> => {
    const watched = renewing ? watchRenewal(world, renewing) : null;
    const calls = job.task === "sign_invoice" ? 14 : 28;
    const options = { calls, impatient, onCall: watched?.onCall, unattended: true };
    const { died } = await inProcess(world, random.fork(copy), options, (ctx) => runJob(ctx, job));
    const tried = watched?.tried();
    // One that died may not have lived to learn of the outage.
    if (tried && !(died && tried.outage)) world.seen.tries.push(tried);
    if (tried?.outage) world.tally.add("renewal met an outage");
    return !died;
  };
  // A worker that was taken for dead may still be running the job that another has picked up.
  const copies = random.chance(0.06) ? [1, 2] : [1];
  if (copies.length > 1) world.tally.add("job run twice at once");
  const finished = (await Promise.all(copies.map(runCopy))).includes(true);
  if (renewing) await maybeDenyRenewal(world, random.fork("denial"), renewing);
  await world.query(FINISH, id, finished, new Date(world.now + RETRY_MS));
}
