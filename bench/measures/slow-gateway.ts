import assert from "node:assert/strict";
import { randomInt } from "node:crypto";
import type { Measure } from "../bench";
import { percentile, secondsSince } from "../figures";
import { load, send, type Traffic } from "../load";
import { count, requireCleanAudit, type Rig, startRig, until, untilWorkerIsIdle } from "../rig";
import { headersOf, paymentBy, seed } from "../seed";

const PAYERS = 100;
const GATEWAY_MS = 5_000;
const ROUNDS = 4;
const WARM_UP_PAYMENTS = 20;
const PENDING = "payments WHERE status = 'pending'";
const READING = { connections: 8, seconds: 3 };
const MARGIN_SECONDS = 0.3;

// The same organizations as are paying, so that a lock held across the call would show.
const READS: Traffic = {
  call: () => ({ path: "/v1/billing/subscription", headers: headersOf(randomInt(PAYERS)) }),
  expected: '"plan":"core"',
};

/** Reads from when the last payment is recorded until just before the first can be answered. */
async function readWhilePaying(rig: Rig): Promise<number[]> {
  await rig.sandbox.configure({ latencyMs: GATEWAY_MS });
  const expected = (await count(rig, "payments")) + PAYERS;
  const startedAt = performance.now();
  const paying = Array.from({ length: PAYERS }, (_, n) =>
    send(rig, paymentBy(n, n % 2 ? "card" : "saved_method"), '"success":true'),
  );
  const reading = async (): Promise<number[]> => {
    await until(
      "every payment is recorded",
      async () => (await count(rig, "payments")) >= expected,
    );
    const seconds = GATEWAY_MS / 1000 - secondsSince(startedAt) - MARGIN_SECONDS;
    assert(seconds > MARGIN_SECONDS, "The payments were too slow to start. Is the machine busy?");
    return (await load(rig, READS, { ...READING, seconds })).latenciesMs;
  };
  const [latenciesMs] = await Promise.all([reading(), ...paying]);
  return latenciesMs;
}

/** Pays the open checkouts and lets the worker catch up, so that the next idle turn is idle. */
async function finishPayments(rig: Rig): Promise<void> {
  await rig.sandbox.configure({ latencyMs: 0 });
  for (const { reference } of await rig.ctx.db.payment.findMany({ where: { status: "pending" } })) {
    await rig.sandbox.payCheckout({ checkout: reference });
  }
  await until("every payment is settled", async () => (await count(rig, PENDING)) === 0);
  await untilWorkerIsIdle(rig);
}

export const slowGateway: Measure = async (bench) => {
  const rig = await startRig(bench);
  await seed(rig, { organizations: 1_000, payments: 10_000, chargeable: PAYERS });
  await rig.addWorker();
  await load(rig, READS, READING);
  for (let n = 0; n < WARM_UP_PAYMENTS; n++) {
    await send(rig, paymentBy(n, "saved_method"), '"success":true');
  }
  await untilWorkerIsIdle(rig);

  const idle: number[] = [];
  const busy: number[] = [];
  for (let round = 0; round < bench.sized(ROUNDS); round++) {
    idle.push(...(await load(rig, READS, READING)).latenciesMs);
    busy.push(...(await readWhilePaying(rig)));
    await finishPayments(rig);
  }
  await requireCleanAudit(rig);

  const [idleMs, busyMs] = [percentile(idle, 99), percentile(busy, 99)];
  return [
    {
      measure: `Reads while ${PAYERS} payments wait 5 s on the gateway`,
      target: "p99 within 2 times idle",
      result: `${(busyMs / idleMs).toFixed(2)} times (${busyMs.toFixed(1)} against ${idleMs.toFixed(1)} ms)`,
      met: busyMs <= 2 * idleMs,
    },
  ];
};
