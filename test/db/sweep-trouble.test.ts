import { once } from "node:events";
import { createServer } from "node:http";
import { afterEach, beforeEach, expect, it, onTestFinished } from "vitest";
import { sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { createPaystack } from "@/lib/gateways/paystack";
import { bedPayer } from "@/test/support/bed-payer";
import { eat } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;
/** Three top-ups of 100, paid with no webhook. */
let references: string[];

beforeEach(async () => {
  bed = await createTestBed({ now: eat("2097-04-01 09:00") });
  await bed.sandbox.addFault({ kind: "webhook_hold" });
  payer = await bedPayer(bed);
  references = [];
  for (let count = 0; count < 3; count++) {
    const topUp = { method: "card", amount: 100, metadata: { type: "credit_topup" } };
    const { reference } = await payer.call("pay", topUp);
    await bed.sandbox.payCheckout({ checkout: reference });
    references.push(reference);
  }
});
afterEach(() => bed.close());

const credit = async () => (await payer.subscription()).creditBalance;
const flags = async () => (await bed.ctx.db.flag.findMany()).map(({ key }) => key);

/** Sweeps with the real client, through a relay that lets `spoil` rewrite each reply's data. */
async function sweepSpoiled(spoil: (data, path: string) => void) {
  const { settings } = bed.ctx;
  const relay = createServer(async ({ url, headers: { authorization } }, reply) => {
    const answer = await fetch(settings.paystack.baseUrl + url, { headers: { authorization } });
    const body = await answer.json();
    spoil(body.data, url.split("?")[0]);
    reply.writeHead(answer.status).end(JSON.stringify(body));
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => relay.close().closeAllConnections());
  const baseUrl = `http://127.0.0.1:${relay.address().port}`;
  const paystack = createPaystack({ ...settings.paystack, baseUrl }, settings);
  return sweepPayments({ ...bed.ctx, gateways: { paystack } });
}

it("passes over another system's payment that it cannot read", async () => {
  const report = await sweepSpoiled((rows, path) => {
    if (path === "/transaction") rows.unshift({ ...rows[0], reference: "shop-1", amount: "lots" });
  });
  expect(report).toMatchObject({ examined: 3, unchecked: [] });
  expect([await credit(), await flags()]).toEqual([300, []]);
});

it.each(["amount", "status"])("asks after a payment listed with no %s", async (field) => {
  const report = await sweepSpoiled((rows, path) => {
    if (path === "/transaction") rows[1][field] = null;
  });
  expect(report.repaired.toSorted()).toEqual(references.toSorted());
  expect([await credit(), await flags()]).toEqual([300, []]);
});

it("flags once a payment that cannot be read either way, and books the others", async () => {
  const odd = references[1];
  for (let day = 0; day < 2; day++) {
    const report = await sweepSpoiled((data) => {
      for (const row of [data].flat()) if (row.reference === odd) row.currency = "shillings";
    });
    expect(report.unchecked).toEqual([odd]);
  }
  expect([await credit(), await flags()]).toEqual([200, [`unreadable_record:payment:${odd}`]]);
});

it("flags a payment listed with no reference, which may be ours", async () => {
  const report = await sweepSpoiled((rows, path) => {
    if (path === "/transaction") rows[0].reference = null;
  });
  expect(report.unchecked).toEqual(["no-reference"]);
  expect([await credit(), await flags()]).toEqual([
    200,
    ["unreadable_record:payment:no-reference"],
  ]);
});

it("books a chargeback that is listed beside one that it cannot read", async () => {
  await sweepPayments(bed.ctx);
  const [odd, lost] = references;
  for (const reference of [odd, lost]) {
    await bed.sandbox.openDispute({ reference });
    await bed.sandbox.resolveDispute({ reference, resolution: "merchant-accepted" });
  }
  const report = await sweepSpoiled((rows, path) => {
    if (path === "/dispute") rows.find((row) => row.transaction.reference === odd).id = null;
  });
  expect(report.unchecked).toEqual([odd]);
  expect(await credit()).toBe(200);
  expect(await flags()).toContain(`unreadable_record:dispute:${odd}`);
});

it("books the others when one payment cannot be booked, and then fails", async () => {
  await bed.ctx.pool.query(
    `ALTER TABLE payments ADD CONSTRAINT stuck CHECK (status <> 'paid' OR reference <> '${references[1]}')`,
  );
  await expect(sweepPayments(bed.ctx)).rejects.toThrow("stuck");
  expect(await credit()).toBe(200);
});
