import type { SignedWebhook } from "@/sandbox/control";
import type { Random } from "./random";
import { deliver } from "./requests";
import { roundOf } from "./witness";
import type { World } from "./world";

/** Passing on only one of these lets it overtake all that the sandbox still holds. */
const OVERTAKERS = [
  "refund.processed",
  "refund.failed",
  "charge.dispute.resolve",
  "PAYMENT_SUCCESS",
];

/** Carries the webhooks that the sandbox holds to the app: late, out of order, twice or never. */
export async function carryWebhooks(world: World, random: Random): Promise<void> {
  const event = random.chance(0.25) && !world.calm ? random.pick(OVERTAKERS) : undefined;
  const webhooks = random.shuffled(await world.bed.sandbox.takeWebhooks({ event }));
  await Promise.all(
    webhooks.flatMap((webhook, index) => {
      const fate = world.calm ? 1 : random.pick([0, 1, 1, 1, 1, 2]);
      world.tally.add(`webhook ${["dropped", "delivered", "repeated"][fate]}`);
      return Array.from({ length: fate }, (_, copy) =>
        post(world, random.fork(`${index}.${copy}`), webhook),
      );
    }),
  );
}

async function post(world: World, random: Random, webhook: SignedWebhook): Promise<void> {
  const { url, headers, body } = webhook;
  const { pathname: path } = new URL(url);
  const reply = await deliver(world, random, { method: "POST", path, headers, body });
  const { event = "", data } = JSON.parse(body) as {
    event?: string;
    data: { id: number; dueAt: string };
  };
  if (reply?.status === 200 && event.startsWith("charge.dispute")) {
    const { disputesHeard } = world.seen;
    const round = roundOf(data.id, Date.parse(data.dueAt));
    if (!disputesHeard.has(round)) disputesHeard.set(round, Infinity);
  }
  // Restarts move the clock, which can leave a signature too old.
  if (reply && reply.status !== 200 && reply.body.code !== "invalid_signature") {
    world.breach("Nothing fails unless it is killed", `${path} answered ${reply.status}`);
  }
}

/** The product answers for a dispute once it has taken its webhook, and the worker has caught up. */
export async function noteDisputesHeard(world: World): Promise<void> {
  const { seen } = world;
  const waiting = [...seen.disputesHeard].filter(([, heard]) => heard === Infinity);
  if (waiting.length === 0) return;
  const sql = "SELECT 1 FROM graphile_worker.jobs WHERE task_identifier = 'apply_webhook'";
  if ((await world.query(sql)).length > 0) return;
  for (const [round] of waiting) seen.disputesHeard.set(round, seen.tick());
}
