import { afterEach, beforeEach, expect, it } from "vitest";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { sweepDaily } from "@/lib/billing/reconciliation/sweep/sweep";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { bedPayer } from "@/test/support/bed-payer";
import { eat } from "@/test/support/payer";
import { startPayment } from "@/test/support/start-payment";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const DAY = 86_400_000;

let bed: TestBed;
beforeEach(async () => void (bed = await createTestBed({ now: eat("2097-04-01 09:00") })));
afterEach(() => bed.close());

/** A payment that has just aged into the next slice waits a day longer than a week. */
async function sweepForEightDays() {
  const found = { repaired: [], unknown: [] };
  for (let day = 0; day < 8; day++) {
    const { repaired, unknown } = await sweepDaily(bed.ctx);
    found.repaired.push(...repaired);
    found.unknown.push(...unknown);
    bed.advance(DAY);
  }
  return found;
}

it("finds within eight days every link of the last 420 days that was paid with no webhook", async () => {
  const payer = await bedPayer(bed);
  const references = [];
  for (let age = 420; age > 0; age -= 5) {
    references.push((await payer.call("pay", { method: "card", amount: 50 })).reference);
    bed.advance(5 * DAY);
  }
  for (const checkout of references) await bed.sandbox.payCheckout({ checkout, late: true });
  expect((await sweepForEightDays()).repaired.toSorted()).toEqual(references.toSorted());
});

it("finds a refund made in Maya's dashboard months after the payment", async () => {
  const { caller } = await bed.createOrg({ currency: "PHP" });
  const payFor = { purpose: "purchase", terms: { plan: "pro", seats: 1, cycle: "yearly" } };
  const { payment } = await startPayment(bed.ctx, caller, { payWith: { method: "card" }, payFor });
  const { reference, gatewayId } = payment;
  await bed.sandbox.payCheckout({ checkout: gatewayId });
  await reconcile(bed.ctx, reference);
  bed.advance(100 * DAY);
  await bed.sandbox.dashboardRefund({ reference: gatewayId, finish: true });

  await sweepForEightDays();
  const { rows } = await bed.ctx.pool.query("SELECT key FROM graphile_worker.jobs");
  expect(rows).toContainEqual({ key: `check_refunds:${reference}` });
  await checkRefunds(bed.ctx, reference);
  expect(await bed.ctx.db.payment.findUnique({ where: { reference } })).toMatchObject({
    status: "refunded",
  });
});

it("flags no older payment from before our first", async () => {
  const takeElsewhere = async (reference) => {
    const request = { reference, amount: 300, currency: "KES", email: "stray@example.com" };
    const returnUrl = "http://localhost/";
    await bed.ctx.gateways.paystack.openCheckout({ ...request, description: "", returnUrl });
    await bed.sandbox.payCheckout({ checkout: reference });
    bed.advance(DAY);
  };
  await takeElsewhere("NI-before");
  await (await bedPayer(bed)).payByCard({ amount: 50 });
  bed.advance(DAY);
  await takeElsewhere("NI-after");
  bed.advance(30 * DAY);
  expect((await sweepForEightDays()).unknown).toEqual(["NI-after"]);
});
