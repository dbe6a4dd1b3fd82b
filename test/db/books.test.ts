import { afterAll, beforeAll, expect, it } from "vitest";
import { refundPayment } from "@/lib/billing/refunds/request";
import { transact } from "@/lib/billing/subscriptions/transact";
import { audit } from "@/lib/reports/audit/audit";
import { CHECKS } from "@/lib/reports/audit/checks";
import { bedPayer } from "@/test/support/bed-payer";
import { PHONE, terms } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;

beforeAll(async () => {
  bed = await createTestBed();
  const payer = await bedPayer(bed);
  const paymentMethodId = await payer.subscribe();
  await payer.payByCard({ metadata: terms("core", 10) });
  const reference = await payer.payByCard({ amount: 500, metadata: { type: "credit_topup" } });
  await refundPayment(bed.ctx, { reference, amount: 100_00, manual: true });
  await payer.call("pay", { method: "mobile_money", phone: PHONE, amount: 5 });
  await bed.sandbox.setCard({ email: payer.email, behavior: "pending" });
  await payer.call("pay", { method: "saved_method", paymentMethodId, amount: 5 });
});
afterAll(() => bed.close());

const UNDO = new Error("undo");

/** Runs `look` on books with the change made, and then undoes the change. */
async function having(sql, look) {
  let seen;
  await bed.ctx.db
    .$transaction(async (tx) => {
      // As someone with a database console could, past the triggers.
      await tx.$queryRawUnsafe("SET LOCAL session_replication_role = replica");
      await tx.$queryRawUnsafe(sql);
      seen = await look({ ...bed.ctx, db: tx });
      throw UNDO;
    })
    .catch((error) => expect(error).toBe(UNDO));
  return seen;
}

const transfer = (status: string) =>
  `INSERT INTO transfers (receipt, channel, source, status, amount, paid_at, created_at)
   VALUES ('DEMO000001', 'paybill', 'callback', '${status}', 100, now(), now())`;

const CORRUPTIONS = [
  [transfer("booked"), /booked transfer is one paid payment/],
  [transfer("unmatched"), /what suspense holds/],
  ["UPDATE payments SET flow = 'transfer' WHERE purpose = 'top_up'", /by transfer has a receipt/],
  ["UPDATE payments SET flow = 'transfer' WHERE status = 'pending'", /at most one order/],
  [
    "UPDATE ledger_entries SET amount = amount + 1 WHERE account = 'subscription_sales'",
    /add up to zero/,
  ],
  ["UPDATE payments SET status = 'paid' WHERE flow = 'prompt'", /has an effect/],
  ["DELETE FROM ledger_entries WHERE description LIKE 'Core%'", /posted once/],
  ["UPDATE payments SET effect = 'one_off' WHERE purpose = 'top_up'", /posted once/],
  ["DELETE FROM invoices WHERE number = 3", /has one invoice/],
  [`UPDATE invoices SET content = jsonb_set(content, '{lines,0,amount}', '1')`, /lines add up/],
  ["UPDATE invoices SET revision = 1 WHERE number = 2", /credited in full/],
  [
    `INSERT INTO tax_records (invoice_id, status, requested_at, signature)
     SELECT id, 'signed', issued_at, '{"total": 1, "vat": 0}' FROM invoices`,
    /KRA has our total/,
  ],
  ["UPDATE invoices SET number = 9 WHERE number = 2", /without gaps/],
  ["UPDATE organizations SET credit_balance = credit_balance + 100", /agree with the ledger/],
  ["UPDATE organizations SET credit_reserved = 100", /Reserved credit/],
  ["UPDATE refunds SET amount = amount + 1", /Refunds agree/],
  ["UPDATE periods SET ends_at = ends_at - interval '1 day'", /leave no gap/],
];

it("the audit passes sound books, and each of its rules is seen to fail below", async () => {
  expect((await audit(bed.ctx)).balanced).toBe(true);
  expect(CHECKS.filter(({ rule }) => !CORRUPTIONS.some(([, named]) => named.test(rule)))).toEqual(
    [],
  );
});

it.each(CORRUPTIONS)("the audit catches: %s", async (sql, rule) => {
  const { balanced, checks } = await having(sql, audit);
  expect(balanced).toBe(false);
  expect(checks.find((check) => rule.test(check.rule)).breaches).not.toEqual([]);
});

const copy = (table, where, changes) =>
  `INSERT INTO ${table} SELECT (jsonb_populate_record(original, '${JSON.stringify(changes)}')).*
   FROM ${table} original WHERE ${where} LIMIT 1`;

it.each([
  ["one_live_subscription", copy("subscriptions", "true", { id: "x" })],
  ["one_renewal_per_period", copy("periods", "NOT closed", { id: "x" })],
  [
    "one_settlement_per_payment",
    copy("ledger_entries", "kind = 'payment' AND account = 'gateway'", { id: 999 }),
  ],
  ["one_invoice_per_payment", copy("invoices", "kind = 'invoice'", { id: "x" })],
  ["one_open_card_charge", copy("payments", "flow = 'saved_card'", { id: "x", reference: "x" })],
  ["one_open_prompt_per_phone", copy("payments", "flow = 'prompt'", { id: "x", reference: "x" })],
  ["credit_is_never_negative", "UPDATE organizations SET credit_balance = -1"],
  ["refunds_stay_within_the_payment", "UPDATE payments SET refunded_amount = amount + 1"],
  ["ledger_entries is append-only", "UPDATE ledger_entries SET amount = 1"],
  ["ledger_entries is append-only", "DELETE FROM ledger_entries"],
  ["invoices is append-only", "UPDATE invoices SET total = 1"],
])("Postgres itself holds that %s", async (rule, sql) => {
  await expect(bed.ctx.pool.query(sql)).rejects.toThrow(rule);
});

it("a commit that loses a deadlock is run again", async () => {
  const orgs = [await bed.createOrg(), await bed.createOrg()];
  let runs = 0;
  let bothHoldTheirOwn;
  const crossing = new Promise((resolve) => (bothHoldTheirOwn = resolve));
  const commits = orgs.map(({ caller }, index) =>
    transact(bed.ctx, caller, async ({ tx }) => {
      if (++runs === 2) bothHoldTheirOwn();
      await crossing;
      if (runs > 2) return;
      await tx.$executeRaw`SELECT FROM organizations WHERE id = ${orgs[1 - index].organizationId} FOR UPDATE`;
    }),
  );
  await Promise.all(commits);
  expect(runs).toBe(3);
});
