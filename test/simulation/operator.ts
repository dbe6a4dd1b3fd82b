import { refundPayment } from "@/lib/billing/refunds/request";
import { holdOrganization, releaseOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import type { Caller, Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { anyTerms } from "./customers";
import { openDispute } from "./disputes";
import { maybeSpoilCall } from "./faults";
import { inProcess } from "./process";
import type { Turn } from "./requests";
import { DAY, HOUR, MINUTE, referenceAtGateway } from "./world";

async function operate(
  { world, org, random }: Turn,
  what: string,
  work: (ctx: Context, caller: Caller) => Promise<unknown>,
  impatient = false,
): Promise<void> {
  const caller = { organizationId: org.organizationId, actor: { type: "operator" } } as const;
  const options = { calls: 30, impatient };
  const ending = await inProcess(world, random.fork(what), options, (ctx) => work(ctx, caller));
  if (!ending.died && ending.value instanceof Refusal)
    world.tally.add(`operator's ${what} refused`);
}

export function trial(turn: Turn): Promise<void> {
  const [terms, days] = [anyTerms(turn), turn.random.between(1, 30)];
  return operate(turn, "trial", (ctx, caller) => grantTrial(ctx, caller, terms, days));
}

export async function hold(turn: Turn): Promise<void> {
  await operate(turn, "hold", holdOrganization);
  const ms = turn.random.pick([0, HOUR, 5 * DAY, 20 * DAY]);
  turn.world.after(ms, () => operate(turn, "release", releaseOrganization));
}

/** One of the latest payments that took money, and all of it or a part. */
async function reversal(
  { world, org, random }: Turn,
  wholeOfLatest: boolean,
): Promise<{ reference: string; part?: number } | null> {
  const latest = await world.query<{ reference: string; amount: number }>(
    `SELECT reference, received_amount::float AS amount FROM payments
     WHERE organization_id = $1 AND received_amount > refunded_amount ORDER BY id DESC LIMIT 3`,
    org.organizationId,
  );
  const payment = wholeOfLatest ? latest[0] : random.pick(latest);
  if (!payment) return null;
  const part = 100 * Math.ceil((payment.amount * random.pick([0.1, 0.25, 0.25, 0.6])) / 100);
  return {
    reference: payment.reference,
    part: wholeOfLatest || random.chance(0.4) ? undefined : part,
  };
}

export async function refund(turn: Turn, wholeOfLatest = false): Promise<void> {
  const { world, org, random } = turn;
  const chosen = await reversal(turn, wholeOfLatest);
  if (!chosen) return;
  const order = {
    reference: chosen.reference,
    amount: chosen.part,
    goodwill: random.chance(0.25),
    endSubscription: random.chance(0.2),
  };
  const impatient = await maybeSpoilCall(world, random, org);
  await operate(turn, "refund", (ctx) => refundPayment(ctx, order), impatient);
}

export async function refundInDashboard(turn: Turn, wholeOfLatest = false): Promise<void> {
  const chosen = await reversal(turn, wholeOfLatest);
  if (!chosen) return;
  const reference = referenceAtGateway(turn.org.currency, chosen.reference);
  const amountMinor = chosen.part;
  const finish = turn.random.chance(0.5);
  const command = turn.world.bed.sandbox.dashboardRefund({ reference, amountMinor, finish });
  await turn.world.atGateway("refund made in the dashboard", command);
}

export async function dispute(turn: Turn, wholeOfLatest = false): Promise<void> {
  const chosen = await reversal(turn, wholeOfLatest);
  if (chosen) await openDispute(turn, chosen.reference, chosen.part);
}

/** All of what was just paid goes back, one way or another. */
export function reverseSoon({ world, org, random }: Turn): void {
  const ways = [refund, refundInDashboard, org.currency === "KES" ? dispute : refund];
  const reverse = random.pick(ways);
  world.after(random.pick([MINUTE, DAY]), () =>
    reverse({ world, org, random: random.fork("reversal") }, true),
  );
}
