import { afterAll, beforeAll, expect, it } from "vitest";
import { applyWebhook } from "@/lib/billing/reconciliation/apply-webhook";
import { pruneExpired } from "@/lib/jobs/retention/prune";
import { RETENTION } from "@/lib/jobs/retention/rules";
import { addDays } from "@/lib/pricing/calendar";
import { readTimeline } from "@/lib/reports/customers/timeline";
import { closeAudited } from "@/test/support/close-audited";
import { aprilPayer } from "@/test/support/reversals";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let payer: Awaited<ReturnType<typeof aprilPayer>>;
let before: object;
let newest: object;

async function books() {
  const rows = RETENTION.kept.books.map(
    (table) => `(SELECT json_agg(t ORDER BY t::text) FROM ${table} t) AS ${table}`,
  );
  return (await bed.ctx.pool.query(`SELECT ${rows.join(", ")}`)).rows[0];
}

// A purchase and a part refund, and then the nightly job ten years later.
beforeAll(async () => {
  bed = await createTestBed();
  payer = await aprilPayer(bed);
  await payer.refundToEnd(payer.april, { amount: 200_00 });
  const events = (await payer.call("events")).data;
  expect(events.length).toBeGreaterThan(3);
  [before, newest] = [await books(), events[0]];
  bed.setNow(addDays(new Date(), 3650));
  await pruneExpired(bed.ctx);
});
afterAll(() => closeAudited(bed));

it("leaves the books as they were", async () => {
  expect(await books()).toEqual(before);
});

it("lists the newest event, and an empty page where the others were", async () => {
  expect(await payer.call("events")).toMatchObject({ data: [newest], paging: { total: 1 } });
  expect(await payer.call("events?page=2&limit=1")).toMatchObject({ status: 200, data: [] });
});

it("keeps the payment, the invoice and the credit note in the timeline", async () => {
  const { data } = await readTimeline(bed.ctx, payer.organizationId, {});
  const types = data.map(({ type }) => type).filter((type) => type !== "event");
  expect(types.sort()).toEqual(["invoice", "invoice", "payment"]);
});

it("books nothing for a gateway's webhooks that it no longer knows to be repeats", async () => {
  const { db } = bed.ctx;
  const reference = payer.april;
  const { gatewayId } = await db.refund.findFirstOrThrow();
  const hints = [
    { about: "payment", reference, claimsPaid: true },
    { about: "refund", reference, refund: { gatewayId, amount: 200_00, status: "processed" } },
  ];
  const booked = () => Promise.all([db.ledgerEntry.count(), db.refund.count(), db.invoice.count()]);
  const counts = await booked();
  for (const hint of hints) {
    await db.inboundWebhook.create({ data: { key: hint.about, gateway: "paystack", hint } });
    await applyWebhook(bed.ctx, hint.about);
  }
  expect(await db.inboundWebhook.count({ where: { appliedAt: { not: null } } })).toBe(2);
  expect(await booked()).toEqual(counts);
});
