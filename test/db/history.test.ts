import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { handleApi, ROUTES } from "@/lib/api";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { refundPayment } from "@/lib/billing/refunds/request";
import { sessionCookie } from "@/test/support/accounts";
import { bedPayer } from "@/test/support/bed-payer";
import { eat, PHONE, terms } from "@/test/support/payer";
import { pathOf } from "@/test/support/routes";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

type Payer = Awaited<ReturnType<typeof bedPayer>>;

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ now: eat("2027-03-31 23:59"), env: { SELLER_PIN: "P051234567X" } });
});
afterAll(() => bed.close());

function send(payer: Payer, method: string, path: string, body?: unknown) {
  const headers = {
    authorization: `Bearer ${payer.token}`,
    "x-organization-id": payer.organizationId,
  };
  const request = new Request(`http://localhost${path}`, {
    method,
    headers,
    body: JSON.stringify(body),
  });
  return handleApi(bed.ctx, request);
}

describe("payments on either side of April", () => {
  let payer: Payer;
  const made = { march: "", plan: "", mpesa: "", may: "" };
  const found = async (path: string, query: Record<string, string>) =>
    (await payer.call(`${path}?${new URLSearchParams(query)}`)).data.map(
      ({ reference }: any) => reference,
    );
  const csv = async (query = "") => {
    const reply = await send(payer, "GET", `/v1/billing/payments.csv?${query}`);
    return parse(await reply.text(), { bom: true, columns: true }) as Record<string, string>[];
  };

  beforeAll(async () => {
    payer = await bedPayer(bed);
    made.march = await payer.payByCard({ amount: 1160 });
    // Begun in March, and paid in April.
    made.plan = (
      await payer.call("pay", { method: "card", metadata: terms("growth", 20) })
    ).reference;
    bed.setNow(eat("2027-04-01 00:00"));
    await bed.sandbox.payCheckout({ checkout: made.plan });
    await reconcile(bed.ctx, made.plan);
    bed.setNow(eat("2027-04-30 23:59"));
    made.mpesa = (
      await payer.call("pay", { method: "mobile_money", phone: PHONE, amount: 200 })
    ).reference;
    await bed.sandbox.approvePrompt({ reference: made.mpesa });
    await reconcile(bed.ctx, made.mpesa);
    await bed.ctx.db.payment.update({
      where: { reference: made.mpesa },
      data: { receiptNumber: "TDU7QX41ZK" },
    });
    bed.setNow(eat("2027-05-01 00:00"));
    made.may = await payer.payByCard({ amount: 75 });
    await refundPayment(bed.ctx, { reference: made.march, manual: true, amount: 580_00 });
  });

  test.each([
    ["mpesa", "mpesa"],
    ["M PESA", "mpesa"],
    ["m–pesa", "mpesa"],
    ["3,000", "plan"],
    ["KES\u00a03,000", "plan"],
    ["Ksh3000/=", "plan"],
    ["3000.00", "plan"],
    ["growth 20", "plan"],
    ["monthly growth visa", "plan"],
    ["000004", "may"],
    ["#4", "may"],
    ["cn 1", "march"],
    ["tdu7qx41zk", "mpesa"],
    ["QX41ZK", "mpesa"],
  ] as const)("a search for %j finds %s", async (search, name) => {
    expect(await found("payments", { search })).toEqual([made[name]]);
  });

  test.each(["3,001", "0000009", "growth mpesa", "9".repeat(200)])(
    "a search for %j finds nothing",
    async (search) => {
      expect(await found("payments", { search })).toEqual([]);
    },
  );

  test("a range takes whole local days, in the list, its totals, the CSV and the invoices", async () => {
    const april = { from: "2027-04-01", to: "2027-04-30" };
    const inApril = [made.mpesa, made.plan];
    expect(await found("payments", april)).toEqual(inApril);
    expect(await found("invoices", april)).toEqual(inApril);
    expect((await csv("from=2027-04-01&to=2027-04-30")).map((row) => row.Reference)).toEqual(
      inApril,
    );
    expect((await payer.call("payments?from=2027-04-01&to=2027-04-30")).totals.paid.amount).toBe(
      3200,
    );
    expect(await found("payments", { from: "", to: "2027-03-31" })).toEqual([made.march]);
    expect(await found("invoices", { from: "2027-05-01" })).toEqual([made.march, made.may]);
  });

  test.each([
    ["from=2027-02-30", "from"],
    ["to=01/04/2027", "to"],
    ["from=0000-01-01", "from"],
    ["from=2027-05-01&to=2027-04-01", "to"],
  ])("%s is refused", async (query, field) => {
    for (const path of ["payments", "payments.csv", "invoices"]) {
      const { status, details } = await payer.call(`${path}?${query}`);
      expect([status, Object.keys(details)]).toEqual([400, [field]]);
    }
  });

  test("rows carry their invoice number, and the CSV ends with VAT and the receipt", async () => {
    const { data } = await payer.call("payments");
    expect(data.map((row: any) => row.invoiceNumber)).toEqual(
      [4, 3, 2, 1].map((n) => `INV-00000${n}`),
    );
    expect((await csv()).map((row) => Object.values(row).slice(19))).toEqual([
      ["10.34", "", ""],
      ["27.59", "", "TDU7QX41ZK"],
      ["413.79", "", ""],
      ["160.00", "80.00", ""],
    ]);
  });
});

test("six tries at one renewal read as one bill, and stay six payments unless grouped", async () => {
  bed.setNow(eat("2027-06-01 09:00"));
  const payer = await bedPayer(bed);
  await payer.subscribe();
  await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
  for (const day of [1, 2, 4, 6, 8]) {
    bed.setNow(eat(`2027-07-0${day} 09:00`));
    await payer.catchUp();
  }
  const rows = async (query: string) =>
    (await payer.call(`payments?${query}`)).data.map(({ status, tries }: any) => [status, tries]);
  expect(await rows("group=bill")).toEqual([
    ["failed", 5],
    ["paid", 1],
  ]);
  expect((await payer.call("payments?group=bill")).totals.failed).toMatchObject({
    count: 1,
    amount: 1000,
  });

  const { reference } = await payer.call("checkout", { for: "renewal", method: "card" });
  expect(await rows("group=bill")).toEqual([
    ["pending", 6],
    ["paid", 1],
  ]);
  await bed.sandbox.payCheckout({ checkout: reference });
  await reconcile(bed.ctx, reference);
  expect(await rows("group=bill")).toEqual([
    ["paid", 6],
    ["paid", 1],
  ]);
  expect(await rows("group=bill&status=failed")).toEqual([]);
  expect(await payer.call("payments")).toMatchObject({
    paging: { total: 7 },
    totals: { failed: { count: 5, amount: 5000 } },
  });
});

test("a bill that was paid twice shows both payments", async () => {
  const payer = await bedPayer(bed);
  await payer.subscribe();
  const open = async () =>
    (await payer.call("checkout", { for: "renewal", method: "card" })).reference;
  const [, ...paid] = [await open(), await open(), await open()];
  for (const reference of paid) {
    await bed.sandbox.payCheckout({ checkout: reference });
    await reconcile(bed.ctx, reference);
  }
  const { data, totals } = await payer.call("payments?group=bill");
  expect(data.map(({ tries }: any) => tries)).toEqual([2, 1, 1]);
  expect([totals.paid.amount, totals.pending.count]).toEqual([3000, 0]);
});

describe("billing details", () => {
  const put = async (payer: Payer, body?: object) =>
    (await send(payer, "PUT", "/v1/billing/details", body)).json();

  test("take copies as a list or as pasted, and keep them for a program that knows none", async () => {
    const payer = await bedPayer(bed);
    const both = ["books@example.com", "director@example.com"];
    for (const copyEmails of [
      [" Books@example.com", "director@example.com", "books@example.com"],
      "books@example.com director@example.com,",
      '"Books, Demo" <books@example.com>;\nDemo Director <director@example.com>',
    ]) {
      expect((await put(payer, { copyEmails })).data.copyEmails).toEqual(both);
    }
    expect((await put(payer, { billingEmail: "a@example.com" })).data).toMatchObject({
      billingEmail: "a@example.com",
      copyEmails: both,
    });
    const six = [..."abcdef"].map((name) => `${name}@example.com`);
    expect(Object.keys((await put(payer, { copyEmails: six })).details)).toEqual(["copyEmails"]);
    expect(Object.keys((await put(payer, { copyEmails: "a@example.com, b" })).details)).toEqual([
      "copyEmails.1",
    ]);
    for (const copyEmails of [[], "", null]) {
      await put(payer, { copyEmails: both });
      expect((await put(payer, { copyEmails })).data.copyEmails).toEqual([]);
    }
  });

  test("outlast a request with no body, which every PUT and PATCH refuses", async () => {
    const payer = await bedPayer(bed);
    await put(payer, { legalName: "Demo Traders Ltd" });
    await bed.ctx.db.staff.create({
      data: { userId: payer.userId, role: "admin", createdAt: bed.ctx.now() },
    });
    const overwriting = ROUTES.filter(({ method, body }) => body && method !== "POST");
    expect(overwriting.map(({ path }) => path)).toContain("/v1/billing/details");
    const headers = {
      cookie: await sessionCookie(bed.ctx, payer.userId),
      origin: bed.ctx.settings.appUrl,
      "x-organization-id": payer.organizationId,
    };
    for (const route of overwriting) {
      const url = bed.ctx.settings.appUrl + pathOf(route, payer.organizationId);
      const reply = await handleApi(bed.ctx, new Request(url, { method: route.method, headers }));
      expect([route.path, reply.status, (await reply.json()).details]).toEqual([
        route.path,
        400,
        { body: expect.stringContaining("empty") },
      ]);
    }
    expect((await payer.call("details")).data.legalName).toBe("Demo Traders Ltd");
  });
});
