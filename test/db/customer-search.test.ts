import { afterAll, beforeAll, expect, test } from "vitest";
import { bill, billPayer, type BillPayer, BY_CARD } from "@/test/support/bill-payer";
import { callOperator } from "@/test/support/operator";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let shop: BillPayer, cafe: BillPayer, idle: BillPayer;
let reference: string;

const find = (query: Record<string, string>, path = "organizations") =>
  callOperator(bed, `GET /${path}?${new URLSearchParams(query)}`);
const idsFor = async (search: string, more = {}) =>
  (await find({ search, ...more })).data.map(({ id }) => id);

beforeAll(async () => {
  bed = await createTestBed();
  shop = await billPayer(bed, {
    name: "Wanjiku’s Mama-Mboga & Sons",
    ownerEmail: "w.demo@mboga.example",
  });
  const byPhone = { method: "mobile_money", phone: "0722987654" };
  reference = await shop.pay({ ...bill("purchase", "core", 10), ...byPhone });
  await bed.ctx.db.payment.update({ where: { reference }, data: { receiptNumber: "SGH0XK1L9P" } });
  await bed.ctx.db.user.update({ where: { id: shop.userId }, data: { name: "Demo Njeri" } });
  await shop.send("PUT", "details", {
    legalName: "Soko Fresh Limited",
    billingEmail: "accounts@soko.example",
    copyEmails: ["auditor@books.example"],
    taxPin: "P051234567Q",
  });
  cafe = await billPayer(bed, { name: "Café Parañaque 100%", ownerEmail: "owner@cafe.example" });
  await cafe.pay({ ...bill("purchase", "growth", 3), ...BY_CARD });
  idle = await billPayer(bed, { name: "Mboga", ownerEmail: "idle@idle.example" });
});
afterAll(() => bed.close());

test.each(
  Object.entries({
    name: [
      "wanjikus",
      "Wanjiku's",
      "MAMA MBOGA",
      "mamamboga",
      "sons and wanjiku",
      "soko fresh ltd",
    ],
    member: ["njeri", "Njeri Demo"],
    email: [
      "W.Demo@Mboga.example",
      " Demo <accounts@soko.example>",
      "mailto:auditor@books.example",
      "accounts at soko dot example",
      "@soko.example",
    ],
    phone: [
      "0722987654",
      "+254 722 987 654",
      "+254 (0) 722-987-654",
      "00254722987654",
      "\u202a+254\u00a0722\u2011987654\u202c",
      "722987654",
      "O722 987 654",
      "tel: 0722.987.654",
      "987 654",
      "ending 7654",
      "oh seven double two nine eight seven six five four",
    ],
    invoice: ["INV-000001", "inv 1", "Invoice no. 1", "invoice INV-000001", "#INV1"],
    receipt: [
      "SGH0XK1L9P",
      "sgh oxk il9p",
      "M-Pesa code SGH0XK1L9P",
      "SGH0XK1L9P Confirmed. Ksh1,000.00 sent",
    ],
    tax_pin: ["KRA PIN p051234567q"],
  }).flatMap(([by, searches]) => searches.map((search) => [by, search])),
)("finds a customer by %s: %j", async (by, search) => {
  expect((await find({ search })).data).toMatchObject([{ id: shop.organizationId, match: { by } }]);
});

test("finds a customer by an id, and a payment by its reference, whole or in part", async () => {
  const { id, gatewayId } = await bed.ctx.db.payment.findUniqueOrThrow({ where: { reference } });
  const page = `https://billing.example/billing?org=${shop.organizationId}`;
  for (const search of [shop.organizationId.toUpperCase(), page, shop.userId]) {
    expect(await idsFor(search), search).toEqual([shop.organizationId]);
  }
  const spaced = reference.toUpperCase().replaceAll("-", " ");
  for (const search of [
    reference,
    reference.slice(3),
    `ref ${reference.slice(0, 11)}`,
    spaced,
    id,
    gatewayId,
  ]) {
    expect((await find({ search })).data[0].match, search).toMatchObject({ reference });
    expect((await find({ search }, "payments")).data[0], search).toMatchObject({ reference });
  }
});

test("finds a customer by its Paybill account number", async () => {
  const { accountNumber } = await bed.ctx.db.organization.findUniqueOrThrow({
    where: { id: cafe.organizationId },
  });
  const spaced = accountNumber.replace(/^\d{4}/, "$& ");
  for (const search of [accountNumber, `Account no. ${spaced}`, spaced.replaceAll("0", "O")]) {
    expect((await find({ search })).data[0], search).toMatchObject({
      id: cafe.organizationId,
      match: { by: "account_number" },
    });
  }
});

test("finds a card by its last four, even once it is removed, and a name without its accents", async () => {
  const [{ id, last4 }] = await cafe.read("methods");
  await cafe.send("DELETE", `methods/${id}`);
  for (const search of [last4, `Visa ending in ${last4}`, `**** ${last4}`, "cafe paranaque", "%"]) {
    expect(await idsFor(search), search).toEqual([cafe.organizationId]);
  }
});

test("puts the whole name first, and filters and pages what it finds", async () => {
  expect(await idsFor("mboga")).toEqual([idle.organizationId, shop.organizationId]);
  expect(await idsFor("mboga", { status: "active" })).toEqual([shop.organizationId]);
  expect(await find({ search: "mboga", limit: "1", page: "2" })).toMatchObject({
    data: [
      {
        id: shop.organizationId,
        contact: { email: "accounts@soko.example", phone: "254722987654" },
      },
    ],
    paging: { total: 2 },
  });
  expect((await find({ status: "free" })).data).toMatchObject([
    { name: "Mboga", hasAccess: false },
  ]);
  expect((await find({ search: " " })).paging.total).toBe(3);
});

test("finds nobody for what nobody has, and refuses what it cannot read", async () => {
  for (const search of [
    "_",
    "\\",
    "' OR 1=1 --",
    "0733000111",
    "INV-999999999",
    "ʼ",
    "constructor_",
    "9".repeat(400),
  ]) {
    expect(await find({ search }), search).toMatchObject({ status: 200, data: [] });
  }
  expect((await find({ search: "a".repeat(501) })).details).toHaveProperty("search");
  expect((await find({ status: "asleep" })).details).toHaveProperty("status");
});

test("lists payments by customer, status and local day", async () => {
  const total = async (query: Record<string, string>) =>
    (await find(query, "payments")).paging.total;
  expect((await find({ search: "0722 987 654" }, "payments")).data).toMatchObject([
    { reference, amount: 1000, refundable: 1000, invoiceNumber: "INV-000001" },
  ]);
  expect(await total({ organizationId: cafe.organizationId })).toBe(1);
  expect(await total({ status: "failed" })).toBe(0);
  expect(await total({ from: "2027-04-01", to: "2027-04-01" })).toBe(2);
  expect(await total({ to: "2027-03-31" })).toBe(0);
});
