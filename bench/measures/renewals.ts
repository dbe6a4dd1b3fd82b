import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { requeueUnfinished } from "@/lib/jobs/housekeeping";
import type { Bench, Measure } from "../bench";
import { secondsSince, whole } from "../figures";
import { send } from "../load";
import { renewalRateOf } from "../release";
import { count, requireCleanAudit, type Rig, startRig, until, untilWorkerIsIdle } from "../rig";
import { emailOf, paymentBy, seed } from "../seed";

const DUE = 10_000;
const TIMES_THE_RELEASE = 1.5;
const ALLOWED_PER_MINUTE = 600;
const GATEWAY_MS = 1_000;
/** One after another they outlast the gateway's minute, so that going too fast would be refused. */
const PAYERS = 14;
const PAYER_GAP_MS = 5_000;
/** A payer is starved who waits much longer than the gateway itself takes. */
const LONGEST_PAYMENT_SECONDS = 2;

/** Every organization has one earlier payment, so that no table starts empty. */
async function seedDue(rig: Rig, due: number, others = 0): Promise<() => Promise<number>> {
  const organizations = due + others;
  await seed(rig, { organizations, payments: organizations, due, chargeable: organizations });
  return () => count(rig, `invoices WHERE kind = 'invoice' AND number > ${organizations}`);
}

export const renewals: Measure = async (bench) => {
  const released = bench.release ? await renewalRateOf(bench.release, bench.size) : null;
  const due = bench.sized(DUE);
  const rig = await startRig(bench);
  const invoiced = await seedDue(rig, due);
  await rig.addWorker();
  await requeueUnfinished(rig.ctx);
  await until("every renewal has an invoice", async () => (await invoiced()) >= due);
  const seconds = await secondsOfRenewing(rig);
  const invoicedAt = performance.now();
  await untilWorkerIsIdle(rig);
  const mailSeconds = secondsSince(invoicedAt);

  const { transactions, mails } = await rig.sandbox.listCounts({});
  const renewed = await count(rig, "periods WHERE NOT closed AND ends_at > now()");
  assert.deepEqual(
    { invoices: await invoiced(), transactions, mails, renewed },
    { invoices: due, transactions: due, mails: due, renewed: due },
  );
  await requireCleanAudit(rig);
  const rate = due / seconds;
  return [
    {
      measure: `${whole(due)} due renewals with invoices, gateway limit lifted`,
      target: "100 a second",
      result: `${whole(rate)} a second (${whole(due / (seconds + mailSeconds))} with every receipt sent)`,
      met: rate >= 100,
    },
    {
      measure: "The same, against the first release",
      target: `${TIMES_THE_RELEASE} times`,
      result: released
        ? `${(rate / released).toFixed(2)} times (${whole(rate)} against ${whole(released)} a second)`
        : "Not run: name its checkout with --release",
      met: released ? rate >= TIMES_THE_RELEASE * released : null,
    },
  ];
};

/** From the first renewal's start to the latest one's end. */
async function secondsOfRenewing({ ctx }: Rig): Promise<number> {
  const { _min, _max } = await ctx.db.payment.aggregate({
    where: { purpose: "renewal" },
    _min: { openedAt: true },
    _max: { resolvedAt: true },
  });
  return (Number(_max.resolvedAt) - Number(_min.openedAt)) / 1000;
}

/** Gives the seconds that a saved-card payment took, and then its receipt. */
async function payAtThePage(rig: Rig, payer: number): Promise<{ paid: number; mailed: number }> {
  const startedAt = performance.now();
  await send(rig, paymentBy(payer, "saved_method"), "processed successfully");
  const paid = secondsSince(startedAt);
  const to = emailOf(payer);
  await until("a receipt arrives", async () => (await rig.sandbox.listMails({ to })).length > 0);
  return { paid, mailed: secondsSince(startedAt) - paid };
}

async function throttledRig(bench: Bench, due: number, payers: number): Promise<Rig> {
  const rig = await startRig(bench, { GATEWAY_CALLS_PER_MINUTE: String(ALLOWED_PER_MINUTE) });
  await rig.sandbox.configure({ latencyMs: GATEWAY_MS, rateLimitPerMinute: ALLOWED_PER_MINUTE });
  await seedDue(rig, due, payers);
  await Promise.all([rig.addWorker(), rig.addWorker()]);
  await requeueUnfinished(rig.ctx);
  return rig;
}

export const throttled: Measure = async (bench) => {
  const due = bench.sized(DUE, 1_000);
  const payers = bench.sized(PAYERS, 4);
  const rig = await throttledRig(bench, due, payers);
  const visits = await Promise.all(
    Array.from({ length: payers }, (_, n) =>
      sleep((n + 1) * PAYER_GAP_MS).then(() => payAtThePage(rig, due + n)),
    ),
  );
  const renewed = await count(rig, "payments WHERE purpose = 'renewal' AND status = 'paid'");
  const share = renewed / ((await secondsOfRenewing(rig)) / 60) / ALLOWED_PER_MINUTE;
  const failed = await count(rig, "payments WHERE status IN ('failed', 'unsent')");
  const { throttled: refused, transactions } = await rig.sandbox.listCounts({});
  assert(transactions >= renewed, `${renewed} renewals, but ${transactions} charges.`);
  await requireCleanAudit(rig);

  const paid = Math.max(...visits.map((visit) => visit.paid));
  const mailed = Math.max(...visits.map((visit) => visit.mailed));
  return [
    {
      measure: "Renewals at 1 s a call and 600 calls a minute, on two workers",
      target: "90% of the allowed rate; none fails",
      result: `${whole(100 * share)}%; ${failed} failed, ${refused} throttled`,
      met: share >= 0.9 && failed === 0,
    },
    {
      measure: "A payer at the page meanwhile",
      target: `Not starved: paid in ${LONGEST_PAYMENT_SECONDS} s`,
      result: `${paid.toFixed(1)} s at worst, and the receipt ${mailed.toFixed(1)} s later`,
      met: paid <= LONGEST_PAYMENT_SECONDS,
    },
  ];
};
