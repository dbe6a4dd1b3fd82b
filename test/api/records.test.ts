import { parse } from "csv-parse/sync";
import { beforeEach, describe, expect, test } from "vitest";
import { refundPayment } from "@/lib/billing/refunds/request";
import { sharedApp } from "@/test/support/app";
import { cardSubscriber, eat, newPayer, type Payer, target, terms } from "@/test/support/payer";

const app = sharedApp();
const oneOff = (amount: number, description: string) => ({ amount, metadata: { description } });
const topUp = (amount: number) => ({ amount, metadata: { type: "credit_topup" } });
const open = async (payer: Payer, body: object) =>
  (await payer.post("pay", { method: "card", ...body })).body.reference as string;
const rowsOf = (bytes: Buffer) =>
  parse(bytes, { bom: true, columns: true }) as Record<string, string>[];

describe("a history with a payment in every status", () => {
  let payer: Payer;
  const made = { plan: "", mpesa: "", refunded: "", failed: "", pending: "", unsent: "" };
  const list = async (query: Record<string, string> = {}) =>
    (await payer.api.get(`/v1/billing/payments?${new URLSearchParams(query)}`)).body;
  const found = async (query: Record<string, string>) =>
    (await list(query)).data.map(({ reference }: any) => reference);

  // Made once, but not in beforeAll, where nothing can poll.
  let history: Promise<void> | undefined;
  beforeEach(() => (history ??= makeHistory()));

  async function makeHistory() {
    payer = await newPayer(app, "2027-04-01 01:00");
    made.plan = await payer.payByCard({ metadata: terms("core", 10) });
    made.mpesa = await payer.payByMpesa(oneOff(200, "50% deposit"));
    made.refunded = await payer.payByCard(oneOff(300, "Set_up of Café"));
    await refundPayment(app.ctx, { reference: made.refunded, manual: true });
    await refundPayment(app.ctx, { reference: made.mpesa, manual: true, amount: 50_00 });
    made.failed = await open(payer, oneOff(400, "Set-up\\of 500 boxes"));
    await app.sandbox.failCheckout({ checkout: made.failed });
    await payer.reaches(made.failed, "failed");
    made.pending = await open(payer, oneOff(500, "Training"));
    made.unsent = await open(payer, oneOff(600, "Training"));
    await app.ctx.db.payment.update({
      where: { reference: made.unsent },
      data: { status: "unsent", watchUntil: null },
    });
  }

  test("lists newest first, with totals, and hides a charge that was never sent", async () => {
    const { data, paging, totals } = await list();
    expect(data.map(({ amount }: any) => amount)).toEqual([500, 400, 300, 200, 1000]);
    expect(paging).toEqual({ page: 1, limit: 20, total: 5, totalPages: 1 });
    expect(totals).toEqual({
      pending: { count: 1, amount: 500, refundedAmount: 0 },
      paid: { count: 2, amount: 1200, refundedAmount: 50 },
      failed: { count: 1, amount: 400, refundedAmount: 0 },
      refunded: { count: 1, amount: 300, refundedAmount: 300 },
    });
    const unsent = await payer.api.get(`/v1/billing/payments/${made.unsent}`);
    expect(unsent.body.data.status).toBe("failed");
  });

  test("pages, and filters by status", async () => {
    expect(await found({ limit: "2", page: "2" })).toEqual([made.refunded, made.mpesa]);
    expect(await list({ limit: "2", page: "4" })).toMatchObject({
      data: [],
      paging: { total: 5, totalPages: 3 },
    });
    expect((await list({ limit: "5000" })).paging.limit).toBe(100);
    expect(await found({ status: "PAID", search: "" })).toEqual([made.mpesa, made.plan]);
    expect((await list({ status: "paid" })).paging.total).toBe(2);
  });

  test.each([
    ["status", "unsent"],
    ["page", "0"],
    ["page", "1e30"],
    ["limit", "ten"],
    ["search", "a\0b"],
    ["search", "x".repeat(201)],
  ])("refuses a bad %s", async (field, value) => {
    const reply = await list({ [field]: value });
    expect(reply.code).toBe("invalid_request");
    expect(Object.keys(reply.details)).toEqual([field]);
  });

  test.each([
    ["%", ["mpesa"]],
    ["_", ["refunded"]],
    ["\\", ["failed"]],
    ["' OR 1=1 --", []],
    ["  set_UP ", ["refunded"]],
    ["Cafe\u0301", ["refunded"]],
    ["10 seats", ["plan"]],
    ["m-pesa", ["mpesa"]],
    ["0712345678", ["mpesa"]],
    ["+254 (0)712-345678", ["mpesa"]],
    ["\u200e0712\u00a0345", ["mpesa"]],
    ["training", ["pending"]],
  ] as const)("searches for %j", async (search, names) => {
    expect(await found({ search })).toEqual(names.map((name) => made[name]));
  });

  test("finds a reference or an invoice number, but not another organization's", async () => {
    expect(await found({ search: made.plan.slice(3, 20).toUpperCase() })).toEqual([made.plan]);
    const [invoice, creditNote] = (await payer.payment(made.refunded)).invoices;
    const short = invoice.number.replace(/-0*/, " ").toLowerCase();
    for (const search of [invoice.number, short, creditNote.number]) {
      expect(await found({ search })).toEqual([made.refunded]);
    }
    const { api } = await app.createOrg();
    expect((await api.get(`/v1/billing/payments?search=${invoice.number}`)).body.data).toEqual([]);
    for (const path of [
      `payments/${made.plan}`,
      `invoices/${invoice.id}`,
      `invoices/${invoice.number}/pdf`,
    ]) {
      expect((await api.get(`/v1/billing/${path}`)).status).toBe(404);
    }
  });

  test("shows a payment with its period, method, invoices, refunds or reason", async () => {
    expect(await payer.payment(made.plan)).toMatchObject({
      seats: 10,
      pricePerSeat: 100,
      periodStart: eat("2027-04-01 01:00"),
      periodEnd: eat("2027-05-01 01:00"),
      method: "Visa ending 4081",
      invoices: [{ kind: "invoice", total: 1000 }],
      refunds: [],
    });
    expect(await payer.payment(made.mpesa)).toMatchObject({
      status: "paid",
      invoices: [{ total: 200 }, { kind: "credit_note", total: 50 }],
      refunds: [{ status: "processed", amount: 50 }],
    });
    expect((await payer.payment(made.failed)).failureReason).toMatch(/\w/);
  });

  test("exports what Excel reads right", async () => {
    const { bytes, text, headers } = await payer.api.get("/v1/billing/payments.csv");
    expect(headers.get("content-disposition")).toBe('attachment; filename="payments.csv"');
    expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(text.match(/\r\n/g)).toHaveLength(6);
    const rows = rowsOf(bytes);
    expect(rows[2]?.Description).toBe("Set_up of Café");
    expect(rows[3]).toMatchObject({
      Date: "2027-04-01 01:00:00",
      Reference: made.mpesa,
      Invoice: expect.stringMatching(/^INV-\d{6}$/),
      "Credit notes": expect.stringMatching(/^CN-\d{6}$/),
      Amount: "200.00",
      Refunded: "50.00",
      Phone: "0712 345 678",
    });
    const filtered = await payer.api.get("/v1/billing/payments.csv?status=paid&search=core");
    expect(rowsOf(filtered.bytes).map((row) => row.Reference)).toEqual([made.plan]);
  });

  test("counts spending in the local month, net of refunds, for twelve months", async () => {
    const { months, total } = await payer.read("spending");
    expect(months).toHaveLength(12);
    expect(months[0]).toEqual({ month: "2026-05", amount: 0 });
    expect(months[11]).toEqual({ month: "2027-04", amount: 1150 });
    expect(total).toBe(1150);
  });
});

test("spending drops a month once it is twelve months back", async () => {
  const payer = await newPayer(app, "2027-04-30 23:59");
  await payer.payByCard({ amount: 700 });
  await payer.clock("2028-03-31 23:59");
  expect((await payer.read("spending")).months[0]).toEqual({ month: "2027-04", amount: 700 });
  await payer.clock("2028-04-01 00:00");
  expect((await payer.read("spending")).total).toBe(0);
});

test("users' text never becomes a formula or another row", async () => {
  const payer = await newPayer(app);
  const shownAs = {
    '=HYPERLINK("x","y")': '\'=HYPERLINK("x","y")',
    "+1": "'+1",
    "-1": "'-1",
    "@SUM(A1)": "'@SUM(A1)",
    "＝1": "'＝1",
    "\u0001=1": "' =1",
    "a;=1": "a;'=1",
    "a,b\r\n=1": "a,b =1",
    "1+1 = 2": "1+1 = 2",
  };
  for (const typed of Object.keys(shownAs)) await open(payer, oneOff(10, typed));
  const rows = rowsOf((await payer.api.get("/v1/billing/payments.csv")).bytes);
  expect(rows.map((row) => row.Description).reverse()).toEqual(Object.values(shownAs));
});

test("the statement of credit carries its balance from page to page", async () => {
  const payer = await cardSubscriber(app, terms("growth", 20));
  const reference = await payer.payByCard(topUp(500));
  await payer.clock("2027-04-11 15:00");
  await payer.post("upgrade", target("core", 10));
  await payer.clock("2027-05-01 09:00");

  const first = (await payer.api.get("/v1/billing/credit?limit=2")).body;
  expect(first).toMatchObject({ balance: 767, reserved: 0, paging: { total: 3, totalPages: 2 } });
  expect(first.data).toMatchObject([
    { amount: -1000, balance: 767, createdAt: eat("2027-05-01 09:00") },
    { amount: 1267, balance: 1767 },
  ]);
  expect(await payer.read("credit?limit=2&page=2")).toMatchObject([
    { amount: 500, balance: 500, description: "Credit top-up", reference },
  ]);
});

describe("billing details", () => {
  const blank = {
    legalName: null,
    address: null,
    billingEmail: null,
    copyEmails: [],
    taxPin: null,
  };

  test("are taken as people type them, and cleared when left blank", async () => {
    const { api, read } = await newPayer(app);
    expect(await read("details")).toEqual(blank);
    await api.send("PUT", "/v1/billing/details", {
      legalName: "  Ngũgĩ &\tSons ",
      address: "PO Box 1 \r\n\r\nNairobi",
      billingEmail: " Accounts@Example.com ",
      taxPin: "p 051-234-567 x\u200e",
    });
    expect(await read("details")).toEqual({
      legalName: "Ngũgĩ & Sons",
      address: "PO Box 1\nNairobi",
      billingEmail: "accounts@example.com",
      copyEmails: [],
      taxPin: "P051234567X",
    });
    const cleared = await api.send("PUT", "/v1/billing/details", { legalName: " ", taxPin: null });
    expect(cleared.body.data).toEqual(blank);
  });

  test.each([
    ["taxPin", "P05123456X"],
    ["billingEmail", "a@example.com, b@example.com"],
    ["legalName", "x".repeat(201)],
    ["address", 12],
  ])("with a bad %s change nothing", async (field, value) => {
    const { api, read } = await newPayer(app);
    const reply = await api.send("PUT", "/v1/billing/details", { legalName: "A", [field]: value });
    expect(reply.status).toBe(400);
    expect(Object.keys(reply.body.details)).toEqual([field]);
    expect(await read("details")).toEqual(blank);
  });

  test("take a TIN in the Philippines", async () => {
    const { api } = await app.createOrg({ currency: "PHP" });
    const reply = await api.send("PUT", "/v1/billing/details", { taxPin: "123-456-789-000" });
    expect(reply.body.data.taxPin).toBe("123456789000");
  });
});
