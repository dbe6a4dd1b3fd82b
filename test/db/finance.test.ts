import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, it } from "vitest";
import { handleApi } from "@/lib/api";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { refundPayment } from "@/lib/billing/refunds/request";
import { BATCH_SIZE } from "@/lib/reports/csv";
import { bill, billPayer, type BillPayer, BY_CARD, BY_MPESA } from "@/test/support/bill-payer";
import { RENEWAL } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator, serviceKey } from "@/test/support/operator";
import { eat } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const FORMULA = '=HYPERLINK("x");@SUM(1)';
const CORE_10 = bill("purchase", "core", 10);

let bed: TestBed;
let holder: BillPayer;
const report = (path: string) => callOperator(bed, `GET /reports/${path}`);

async function csv(path: string): Promise<Record<string, string>[]> {
  const headers = await serviceKey(bed.ctx, "read");
  const request = new Request(`http://localhost/v1/operator/reports/${path}`, { headers });
  const response = await handleApi(bed.ctx, request);
  expect(response.headers.get("content-type")).toBe("text/csv; charset=utf-8");
  return parse(await response.text(), { columns: true, bom: true });
}

/** Buys Core 10 by a card that is declined from then on. */
async function decliner(time: string): Promise<BillPayer> {
  const payer = await billPayer(bed);
  await payer.liveUntil(time);
  await payer.pay({ ...CORE_10, ...BY_CARD });
  await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
  return payer;
}

// Paystack's stand-in takes 1.5%. It ends on 20 May 2027.
beforeAll(async () => {
  bed = await createTestBed({ env: { SELLER_PIN: "P000000000A" } });
  holder = await billPayer(bed, { name: FORMULA });
  const topUp = await holder.topUp(1160);
  await holder.liveUntil("2027-04-30 23:59:59");
  await holder.topUp(2000, { passFees: true });
  await holder.liveUntil("2027-05-01 00:00");
  await refundPayment(bed.ctx, { reference: topUp, amount: 580_00, manual: true });
  await reconcile(bed.ctx, topUp);

  const recovered = await decliner("2027-04-02 09:00");
  await recovered.liveUntil("2027-05-06 09:00");
  await recovered.pay({ ...RENEWAL, ...BY_MPESA });
  await (await decliner("2027-04-03 09:00")).liveUntil("2027-05-20 09:00");
  await (await decliner("2027-04-18 09:00")).liveUntil("2027-05-20 09:00");

  const peso = await billPayer(bed, { currency: "PHP" });
  await peso.liveUntil("2027-05-20 09:00");
  await peso.pay({ ...bill("purchase", "pro", 10), ...BY_CARD });
  bed.setNow(eat("2027-05-20 12:00"));
});
afterAll(() => closeAudited(bed));

it("the overview counts a renewal once however often it was tried", async () => {
  const { data } = await report("overview");
  expect(data).toMatchObject({
    currency: "KES",
    recurring: { monthly: 2000, yearly: 24000, ending: 0 },
    organizations: { active: 1, past_due: 1, suspended: 1, never_subscribed: 1 },
    collected: [
      { method: "Card", count: 1, amount: 2000 },
      { method: "M-Pesa", count: 1, amount: 1000 },
    ],
    recovery: {
      recovered: { count: 1, amount: 1000 },
      open: { count: 1, amount: 1000 },
      lost: { count: 1, amount: 1000 },
    },
    chores: [{ kind: "past_due", count: 1 }],
  });
  expect(data.months).toHaveLength(12);
  expect(data.months.at(-1)).toMatchObject({ month: "2027-05", start: 3000, end: 2000 });
  expect((await report("overview?currency=PHP")).data).toMatchObject({
    recurring: { monthly: 99.9 },
    collected: [{ method: "Maya", count: 1, amount: 99.9 }],
    chores: [],
  });
});

it("VAT is what the documents show, each in its own local month", async () => {
  // April: 160 of 1,160, 275.86 of 2,000 and 137.93 of each 1,000. May: 80 of 580 goes back.
  expect((await report("vat?from=2027-04")).data.months).toMatchObject([
    { month: "2027-04", invoices: 5, creditNotes: 0, taxable: 5310.35, untaxed: 0, vat: 849.65 },
    { month: "2027-05", taxable: 362.07, vatCharged: 137.93, vatCredited: 80, vat: 57.93 },
  ]);
  expect((await report("vat?currency=PHP")).data.months.at(-1)).toMatchObject({
    taxable: 0,
    untaxed: 99.9,
    vat: 0,
  });
  expect((await csv("vat.csv?from=2027-04")).map((row) => row["Net VAT"])).toEqual([
    "849.65",
    "57.93",
  ]);
});

it("invoices are listed by local day, and credit notes count against them", async () => {
  const may = await report("invoices?from=2027-05-01");
  expect(may.data).toMatchObject([
    { kind: "invoice", total: 1000 },
    { number: "CN-000001", buyer: FORMULA, net: -500, vat: -80, total: -580 },
  ]);
  expect((await report("invoices?kind=invoice&limit=2")).paging).toMatchObject({ total: 6 });
  expect((await csv("invoices.csv?to=2027-04-30")).map((row) => row.Total)).toEqual([
    "1160.00",
    "1000.00",
    "1000.00",
    "1000.00",
    "2000.00",
  ]);
});

it("credit owed is what customers hold", async () => {
  expect(await report("credit")).toMatchObject({
    total: 2580,
    data: [{ organizationId: holder.organizationId, balance: 2580 }],
  });
});

it("a fee is booked once, is kept through a refund, and is none where the payer bore it", async () => {
  expect((await report("fees")).data).toMatchObject({
    total: 77.4,
    months: [
      { month: "2027-04", source: "paystack", count: 4, fees: 62.4 },
      { month: "2027-05", source: "paystack", count: 1, fees: 15 },
    ],
  });
  expect((await csv("fees.csv")).map((row) => row.Fees)).toEqual(["62.40", "15.00"]);
});

it("the journal balances, and its totals are its entries'", async () => {
  const { accounts, paging } = await report("journal");
  expect(accounts.filter(({ debit, credit }) => debit !== credit)).toEqual([
    { account: "credit", currency: "KES", debit: 580, credit: 3160 },
    { account: "fees", currency: "KES", debit: 77.4, credit: 0 },
    { account: "gateway", currency: "KES", debit: 7160, credit: 657.4 },
    { account: "subscription_sales", currency: "KES", debit: 0, credit: 4000 },
  ]);
  const rows = await csv("journal.csv");
  const total = (side: string) => rows.reduce((sum, row) => sum + Math.round(+row[side] * 100), 0);
  expect([rows.length, total("Debit")]).toEqual([paging.total, total("Credit")]);
  expect(rows[0]).toMatchObject({ Date: "2027-04-01 09:00:00", Debit: "1160.00" });
});

it.each([
  ["invoices", "Buyer"],
  ["credit", "Customer"],
  ["journal", "Customer"],
])("a name is never a formula in %s.csv", async (name, column) => {
  expect((await csv(`${name}.csv`))[0][column]).toBe(`'=HYPERLINK("x");'@SUM(1)`);
});

it("an export has each row once, though many share one moment across its batches", async () => {
  const entries = Array.from({ length: BATCH_SIZE * 2 + 2 }, (_, place) => ({
    postingId: `post_${Math.floor(place / 2)}`,
    organizationId: holder.organizationId,
    kind: "fee",
    account: place % 2 ? "gateway" : "fees",
    amount: place % 2 ? -1 : 1,
    currency: "KES",
    description: `Entry ${place}`,
    createdAt: eat("2028-01-01 09:00"),
  }));
  await bed.ctx.db.ledgerEntry.createMany({ data: entries });
  expect((await csv("journal.csv?from=2028-01-01")).map((row) => row.Description)).toEqual(
    entries.map(({ description }) => description),
  );
});
