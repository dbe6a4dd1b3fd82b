import { afterAll, beforeAll, expect, test, vi } from "vitest";
import type { Context } from "@/lib/context";
import { exportPayments } from "@/lib/reports/history/csv";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

test("an export reads no further than its reader, and gives every row once", async () => {
  const { organizationId } = await bed.createOrg();
  await bed.ctx.pool.query(
    `INSERT INTO payments (id, reference, organization_id, status, purpose, flow, currency, amount,
       "order", description, created_at, opened_at)
     SELECT 'pay_' || lpad(n::text, 6, '0'), 'NI-' || n, $1, 'failed', 'one_off', 'checkout', 'KES',
       100, '{}', 'Row', now(), now() FROM generate_series(1, 5000) n`,
    [organizationId],
  );
  const findMany = vi.fn((query) => bed.ctx.db.payment.findMany(query));
  const $queryRaw = bed.ctx.db.$queryRaw.bind(bed.ctx.db);
  const ctx = { ...bed.ctx, db: { payment: { findMany }, $queryRaw } } as unknown as Context;
  const stream = await exportPayments(ctx, organizationId, {});

  let text = "";
  let chunks = 0;
  for await (const chunk of stream as unknown as AsyncIterable<Uint8Array>) {
    text += Buffer.from(chunk).toString();
    chunks += 1;
    // Gives a stream that ignored its reader the time to run ahead.
    await bed.ctx.db.payment.findMany({ take: 1000 });
    expect(findMany.mock.calls.length).toBeLessThanOrEqual(chunks);
  }
  expect(chunks).toBeGreaterThan(5);
  expect(text.match(/NI-\d+/g)).toEqual(Array.from({ length: 5000 }, (_, n) => `NI-${5000 - n}`));
});
