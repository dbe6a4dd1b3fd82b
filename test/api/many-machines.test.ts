import { afterEach, expect, it } from "vitest";
import { requeueUnfinished } from "@/lib/jobs/housekeeping";
import { apiClient } from "@/test/support/client";
import { cardSubscriber, eat, newPayer, terms } from "@/test/support/payer";
import { type Stack, startStack } from "@/test/support/stack";

const CORE = terms("core", 10);
const many = (count, make) => Promise.all(Array.from({ length: count }, make));
const slowly = { timeout: 60_000, interval: 250 };

let stack: Stack;
afterEach(() => stack.close());

const count = (where) => stack.ctx.db.payment.count({ where });
const cardCalls = async () =>
  (await stack.sandbox.listCalls({ operation: "charge_authorization" })).length;

async function expectCleanAudit() {
  const { code, stdout } = await stack.admin("audit");
  expect(code, stdout).toBe(0);
}

it(
  "a web process killed between any two steps leaves a payment settled once, or failed",
  { timeout: 120_000 },
  async () => {
    stack = await startStack({ workers: 0, env: { GATEWAY_TIMEOUT_MS: "20000" } });
    const [notTaken, taken] = await many(2, () => cardSubscriber(stack));
    await notTaken.fault({ kind: "hang", when: "before", operation: "charge_authorization" });
    await taken.fault({ kind: "hang", when: "after", operation: "charge_authorization" });
    await taken.fault({ kind: "webhook_drop" });
    const renew = (payer) =>
      payer.post(
        "pay",
        { method: "saved_method", paymentMethodId: payer.cardId, metadata: CORE },
        "key",
      );
    const cutOff = Promise.allSettled([renew(notTaken), renew(taken)]);
    await expect.poll(cardCalls).toBe(2);
    await stack.webs[0].kill("SIGKILL");
    expect((await cutOff).map(({ status }) => status)).toEqual(["rejected", "rejected"]);

    // Six minutes pass while nothing runs.
    await stack.ctx.pool.query("UPDATE payments SET opened_at = opened_at - interval '6 minutes'");
    await stack.ctx.pool.query(
      "UPDATE idempotency_keys SET held_until = held_until - interval '6 minutes'",
    );
    await Promise.all([stack.addWeb(stack.env.PORT), stack.addWorker()]);
    const denied = { organizationId: notTaken.organizationId, deniedSince: { not: null } };
    await expect.poll(() => count(denied)).toBe(1);

    // So does the minute for which the gateway's denial has to stand.
    await stack.ctx.pool.query(
      "UPDATE payments SET denied_since = denied_since - interval '1 minute'",
    );
    const pendingAfterChecks = async () => {
      await stack.ctx.pool.query(
        "UPDATE graphile_worker._private_jobs SET run_at = now() WHERE key LIKE 'check_payment:%'",
      );
      return count({ status: "pending" });
    };
    await expect.poll(pendingAfterChecks).toBe(0);

    expect([(await renew(notTaken)).status, (await renew(taken)).status]).toEqual([402, 200]);
    expect([await notTaken.charged(), await taken.charged()]).toEqual([[1000], [1000, 1000]]);
    expect((await notTaken.subscription()).paidThrough).toBe(eat("2027-05-01 09:00"));
    expect((await taken.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
    await expectCleanAudit();
  },
);

it(
  "two webs and two workers under load, one of each killed, charge everything exactly once",
  { timeout: 180_000 },
  async () => {
    const ORGANIZATIONS = 30;
    const TOP_UPS = 4;
    const CONCURRENCY = 4;
    stack = await startStack({
      webs: 2,
      workers: 0,
      env: {
        WORKER_CONCURRENCY: String(CONCURRENCY),
        GATEWAY_TIMEOUT_MS: "12000",
        TZ: "Pacific/Kiritimati",
      },
    });
    const subscribers = await many(ORGANIZATIONS, () =>
      cardSubscriber(stack, CORE, "2020-04-01 09:00"),
    );
    // Thawed, their renewals are overdue on the workers' own clocks.
    await stack.ctx.pool.query("UPDATE organizations SET test_clock = NULL");
    await requeueUnfinished(stack.ctx);
    const buyers = await many(10, async () => {
      const payer = await newPayer(stack);
      await payer.payByCard({ amount: 3 });
      return { ...payer, cardId: (await payer.read("methods"))[0].id };
    });

    // Each charge takes the money and then hangs, so that the kills fall between call and settle.
    await stack.sandbox.addFault({ kind: "webhook_drop" });
    await stack.sandbox.addFault({ kind: "error", operation: "verify" });
    const stuck = 2 * CONCURRENCY + buyers.length;
    await stack.sandbox.addFault({
      kind: "hang",
      when: "after",
      operation: "charge_authorization",
    });
    await Promise.all([stack.addWorker(), stack.addWorker()]);

    /** Like a careful client: the same key on either web process, until there is an answer. */
    async function topUp(buyer, key, web) {
      const body = {
        method: "saved_method",
        paymentMethodId: buyer.cardId,
        amount: 100,
        metadata: { type: "credit_topup" },
      };
      const api = apiClient(stack.webs[web % 2].url, buyer);
      const reply = await api
        .post("/v1/billing/pay", body, { "idempotency-key": String(key) })
        .catch(() => null);
      await (reply ? buyer.reaches(reply.body.reference, "paid") : topUp(buyer, key, web + 1));
    }
    const load = Promise.all(
      buyers.map(async (buyer, index) => {
        for (let key = 0; key < TOP_UPS; key++) await topUp(buyer, key, index + key);
      }),
    );

    await expect.poll(cardCalls).toBe(stuck);
    await Promise.all([stack.webs[1].kill("SIGKILL"), stack.workers[0].kill("SIGKILL")]);
    await stack.sandbox.clearFaults();

    await load;
    await expect
      .poll(() => count({ purpose: "renewal", status: "paid" }), slowly)
      .toBe(ORGANIZATIONS);
    for (const payer of subscribers) expect(await payer.charged()).toEqual([1000, 1000]);
    for (const buyer of buyers) {
      expect(await buyer.charged()).toEqual([3, ...Array(TOP_UPS).fill(100)]);
      expect((await buyer.subscription()).creditBalance).toBe(100 * TOP_UPS);
    }
    await expectCleanAudit();
  },
);
