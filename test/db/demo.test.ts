import { afterAll, beforeAll, expect, it } from "vitest";
import { makeDemoHistory } from "@/cli/demo/history";
import { closeAudited } from "@/test/support/close-audited";
import { bill, billPayer, BY_CARD } from "@/test/support/bill-payer";
import { callOperator } from "@/test/support/operator";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed();
});
afterAll(() => closeAudited(bed));

const UNSTOPPED = new AbortController().signal;

it("the demo's history goes on where it was stopped, sends no mail, and is made once", async () => {
  const { db, settings, pool } = bed.ctx;
  const stopping = new AbortController();
  const first = makeDemoHistory(settings, 3, stopping.signal);
  await expect.poll(() => db.invoice.count(), { interval: 10 }).toBeGreaterThan(1);
  stopping.abort();
  await first;
  await makeDemoHistory(settings, 3, UNSTOPPED);

  // Core 20 and Scale 40 by the month, and Pro 120 by the year.
  const overview = async (currency: string) =>
    (await callOperator(bed, `GET /reports/overview?currency=${currency}`)).data;
  expect(await overview("KES")).toMatchObject({
    recurring: { monthly: 2000 + 8800 },
    organizations: { active: 2 },
  });
  expect((await overview("PHP")).recurring.yearly).toBe(11988);
  // Twelve months and a change each, and the year.
  const invoices = await db.invoice.findMany({ orderBy: { number: "asc" } });
  const dates = invoices.map(({ issuedAt }) => issuedAt.toISOString());
  expect([dates.length, dates]).toEqual([13 + 13 + 1, dates.toSorted()]);

  expect(await db.organization.count({ where: { testClock: null } })).toBe(3);
  const { rows } = await pool.query(
    "SELECT task_identifier AS task FROM graphile_worker.jobs WHERE task_identifier <> 'check_payment'",
  );
  expect(rows.map(({ task }) => task)).toEqual(Array(3).fill("advance_subscription"));

  await makeDemoHistory(settings, 5, UNSTOPPED);
  expect([await db.organization.count(), await db.invoice.count()]).toEqual([3, 27]);
});

it("a database that has payments gets no demo customers", async () => {
  const used = await createTestBed();
  await (await billPayer(used)).pay({ ...bill("purchase", "core", 10), ...BY_CARD });
  await makeDemoHistory(used.ctx.settings, 3, UNSTOPPED);
  expect([await used.ctx.db.organization.count(), await used.ctx.db.catalog.count()]).toEqual([
    1, 0,
  ]);
  await used.close();
});
