import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { createHmac, randomInt } from "node:crypto";
import { once } from "node:events";
import { createKey } from "@/lib/identity/staff/keys";
import { sum } from "@/lib/pricing/money";
import type { Bench, Measure, Row } from "../bench";
import { median, whole } from "../figures";
import { type Call, load, send, type Traffic } from "../load";
import { count, requireCleanAudit, type Rig, startRig } from "../rig";
import { emailOf, headersOf, idOf, paymentBy, seed } from "../seed";

const ORGANIZATIONS = 1_000;
const CONNECTIONS = 32;
const SLICE_SECONDS = 1.5;
const WARM_UP_SECONDS = 4;
const ROUNDS = 5;

export const PREVIEW = "/v1/billing/upgrade/preview?newPlan=growth&newSeats=20&newCycle=monthly";

const anyOrganization = (): string => idOf("org", randomInt(ORGANIZATIONS));

const BASELINE: Traffic = { call: () => ({ path: `/${anyOrganization()}` }), expected: '"KES"' };

/** With the bare server beside it, on the same database. */
type PairedRig = Rig & { bare: { url: string } };

async function seededRig(bench: Bench): Promise<PairedRig> {
  const rig = await startRig(bench);
  await seed(rig, { organizations: ORGANIZATIONS, payments: 10 * ORGANIZATIONS });
  // A process that has served a page runs all its promises through Next's hooks, as in production.
  await send(rig, { path: "/sign-in" }, "Sign in");
  const env = { ...process.env, DATABASE_URL: rig.env.DATABASE_URL };
  const bare = fork("bench/bare-server.mjs", { env, execArgv: [] });
  const exited = once(bare, "exit");
  bench.defer(() => bare.kill("SIGKILL") && exited);
  const [url] = (await once(bare, "message")) as [string];
  return { ...rig, bare: { url } };
}

/** Takes turns with the baseline, so that whatever else the machine does falls on both. */
async function againstBaseline(
  bench: Bench,
  rig: PairedRig,
  { measure, least, ...traffic }: Traffic & { measure: string; least: number },
): Promise<{ row: Row; replies: number }> {
  const round = async (seconds: number) => ({
    baseline: await load(rig.bare, BASELINE, { connections: CONNECTIONS, seconds }),
    measured: await load(rig, traffic, { connections: CONNECTIONS, seconds }),
  });
  const warmUp = await round(bench.sized(WARM_UP_SECONDS, 2));
  const rounds = [];
  while (rounds.length < bench.sized(ROUNDS, 3)) rounds.push(await round(SLICE_SECONDS));

  const rate = median(rounds.map(({ measured }) => measured.perSecond));
  const baseline = median(rounds.map(({ baseline }) => baseline.perSecond));
  const share = rate / baseline;
  return {
    row: {
      measure,
      target: `${least} of the bare server`,
      result: `${share.toFixed(share < 0.1 ? 3 : 2)} (${whole(rate)} against ${whole(baseline)} a second)`,
      met: share >= least,
    },
    replies: sum([warmUp, ...rounds].map(({ measured }) => measured.latenciesMs.length)),
  };
}

export const reads: Measure = async (bench) => {
  const rig = await seededRig(bench);
  await rig.addWorker();
  const { key } = await createKey(rig.ctx, { name: "Benchmark", scope: "entitlements" });
  const headers = { authorization: `Bearer ${key}` };
  const entitlements = await againstBaseline(bench, rig, {
    measure: "Check an entitlement",
    least: 0.45,
    call: () => ({ path: `/v1/operator/entitlements/${anyOrganization()}`, headers }),
    expected: '"hasAccess":true',
  });
  const rows = [entitlements.row];
  for (const [measure, path, expected] of [
    ["Read the methods", "/v1/billing/methods", '"last4":"4081"'],
    ["Read the subscription", "/v1/billing/subscription", '"planName":"Core","seats":10'],
    ["Preview a change", PREVIEW, '"amountDueToday"'],
  ] as const) {
    const call = (): Call => ({ path, headers: headersOf(randomInt(ORGANIZATIONS)) });
    rows.push((await againstBaseline(bench, rig, { measure, least: 0.3, call, expected })).row);
  }
  return rows;
};

/** Gives a maker of signed copies of a real `charge.success`, each with an id of its own. */
async function webhookMaker(rig: Rig): Promise<() => Call> {
  await rig.sandbox.addFault({ kind: "webhook_hold" });
  const started = await send(rig, paymentBy(0, "card"), "checkoutUrl");
  await rig.sandbox.payCheckout({
    checkout: (JSON.parse(started) as { reference: string }).reference,
  });
  const [held] = await rig.sandbox.takeWebhooks({ email: emailOf(0) });
  assert(held, "The sandbox sent no webhook.");
  const event = JSON.parse(held.body) as { data: { id: number } };
  return () => {
    event.data.id++;
    const body = JSON.stringify(event);
    const signature = createHmac("sha512", rig.env.PAYSTACK_SECRET_KEY ?? "").update(body);
    const headers = { "x-paystack-signature": signature.digest("hex") };
    return { method: "POST", path: "/v1/webhooks/paystack", headers, body };
  };
}

// No worker runs in these two: its work would spill into the baseline's turns, and flatter them.

export const webhooks: Measure = async (bench) => {
  const rig = await seededRig(bench);
  const { row, replies } = await againstBaseline(bench, rig, {
    measure: "Take in a webhook",
    least: 0.2,
    call: await webhookMaker(rig),
    expected: '"received":true',
  });
  const queued = await count(
    rig,
    "inbound_webhooks inbox JOIN graphile_worker.jobs job ON job.key = 'apply_webhook:' || inbox.key",
  );
  assert(queued >= replies, `${replies} webhooks were accepted, and ${queued} stored and queued.`);
  return [row];
};

export const pay: Measure = async (bench) => {
  const rig = await seededRig(bench);
  const { row, replies } = await againstBaseline(bench, rig, {
    measure: "Start a card payment",
    least: 0.05,
    call: () => paymentBy(randomInt(ORGANIZATIONS), "card"),
    expected: '"checkoutUrl"',
  });
  const recorded = await count(rig, "payments WHERE checkout_url IS NOT NULL");
  const { transactions } = await rig.sandbox.listCounts({});
  assert(
    Math.min(recorded, transactions) >= replies,
    `${replies} payments were started, ${recorded} recorded and ${transactions} at the gateway.`,
  );
  await requireCleanAudit(rig);
  return [row];
};
