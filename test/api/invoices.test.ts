import { afterAll, beforeAll, expect, test } from "vitest";
import { refundPayment } from "@/lib/billing/refunds/request";
import { transact } from "@/lib/billing/subscriptions/transact";
import { sharedApp } from "@/test/support/app";
import { mayaPayer } from "@/test/support/maya-payer";
import { cardSubscriber, newPayer, type Payer, target } from "@/test/support/payer";
import { pdfPages } from "@/test/support/pdf-text";
import { type Stack, startStack } from "@/test/support/stack";

let app: Stack;
beforeAll(async () => {
  app = await startStack({ env: { SELLER_NAME: "Demo Seller Ltd", SELLER_PIN: "P051234567X" } });
});
afterAll(() => app.close());

type Reader = Pick<Payer, "api">;
const latest = async ({ api }: Reader) => {
  const [{ id }] = (await api.get("/v1/billing/invoices")).body.data;
  return (await api.get(`/v1/billing/invoices/${id}`)).body.data;
};
const pdf = ({ api }: Reader, id: string) => api.get(`/v1/billing/invoices/${id}/pdf`);
const pdfText = async (payer: Reader, id: string) =>
  (await pdfPages((await pdf(payer, id)).bytes)).join(" ");
const amounts = (invoice: any) => invoice.lines.map(({ amount }: any) => amount);

test("numbers leave no gap while payments settle at once and other commits roll back", async () => {
  const payers = await Promise.all(Array.from({ length: 3 }, () => newPayer(app)));
  const rollBack = async (payer: Payer) => {
    const reference = await payer.payByCard({ amount: 100 });
    const payment = await app.ctx.db.payment.findUniqueOrThrow({ where: { reference } });
    const second = transact(app.ctx, payer.caller, (books) => books.issue({ payment, lines: [] }));
    await expect(second).rejects.toThrow(/unique/i);
  };
  await Promise.all(
    payers.flatMap((payer) => [
      payer.payByCard({ amount: 100 }),
      rollBack(payer),
      payer.payByMpesa({ amount: 100 }),
    ]),
  );
  const lists = await Promise.all(payers.map((payer) => payer.read("invoices")));
  expect(lists.flatMap((list) => list.map(({ number }: any) => number)).sort()).toEqual(
    Array.from({ length: 9 }, (_, n) => `INV-00000${n + 1}`),
  );
});

test("a change spells out its proration, its credit and the VAT in what was paid", async () => {
  const payer = await cardSubscriber(app);
  // 1,000 × 16 ÷ 116 = 137.931
  expect((await latest(payer)).vat).toEqual({ percent: 16, amount: 137.93 });
  await payer.payByCard({ amount: 100, metadata: { type: "credit_topup" } });
  await payer.clock("2027-04-11 15:00");
  await payer.post("upgrade", { ...target("growth", 20), paymentMethodId: payer.cardId });

  const invoice = await latest(payer);
  expect(amounts(invoice).sort((a: number, b: number) => a - b)).toEqual([-667, -100, 2000]);
  // 1,233 × 16 ÷ 116 = 170.069
  expect(invoice).toMatchObject({ total: 1233, vat: { amount: 170.07 }, corrects: null });
  const text = await pdfText(payer, invoice.id);
  for (const part of [
    invoice.number,
    "Demo Seller Ltd",
    "KRA PIN P051234567X",
    "20 of 30 days",
    "−KES 667",
    "Total paid KES 1,233",
    "Includes VAT at 16% KES 170.07",
    "Total before VAT KES 1,062.93",
    "not an eTIMS tax invoice",
  ]) {
    expect(text).toContain(part);
  }
});

test("a renewal paid from credit has an invoice too", async () => {
  const payer = await cardSubscriber(app);
  await payer.payByCard({ amount: 1000, metadata: { type: "credit_topup" } });
  await payer.clock("2027-05-01 09:00");
  const invoice = await latest(payer);
  expect(amounts(invoice)).toEqual([1000, -1000]);
  expect(invoice).toMatchObject({ total: 0, method: "Credit" });
  const page = (await payer.api.get("/v1/billing/invoices?limit=2&page=2")).body;
  expect(page).toMatchObject({ data: [{ total: 1000 }], paging: { total: 3, totalPages: 2 } });
});

test("an issued invoice keeps its details, to the byte", async () => {
  const payer = await newPayer(app);
  const setName = (legalName: string) =>
    payer.api.send("PUT", "/v1/billing/details", { legalName });
  await setName("Ngũgĩ Société Ромашка 北京");
  await payer.payByCard({ amount: 100 });
  const invoice = await latest(payer);
  const before = await pdf(payer, invoice.id);
  expect(before.headers.get("content-type")).toBe("application/pdf");
  expect((await pdfPages(before.bytes))[0]).toContain("Ngũgĩ Société Ромашка 北京");

  await setName("Renamed Ltd");
  await payer.payByCard({ amount: 100 });
  expect((await latest(payer)).buyer.name).toBe("Renamed Ltd");
  expect(await payer.read(`invoices/${invoice.number}`)).toEqual(invoice);
  expect((await pdf(payer, invoice.id)).bytes.equals(before.bytes)).toBe(true);
  await expect(app.ctx.pool.query("UPDATE invoices SET total = 1")).rejects.toThrow("append-only");
});

test("a credit note has its own series, and names the invoice that it corrects", async () => {
  const payer = await newPayer(app);
  const reference = await payer.payByCard({ amount: 1000 });
  const invoice = await latest(payer);
  await refundPayment(app.ctx, { reference, amount: 580_00, manual: true });
  const note = await latest(payer);
  expect(note).toMatchObject({
    number: "CN-000001",
    corrects: invoice.number,
    total: 580,
    vat: { amount: 80 },
  });
  const text = await pdfText(payer, note.id);
  expect(text).toContain(`Corrects invoice ${invoice.number}`);
  expect(text).toContain("Total refunded KES 580");
});

test("Kenyan VAT needs a seller's PIN, and stays off invoices in pesos", async () => {
  const withoutPin = await newPayer(sharedApp());
  await withoutPin.payByCard({ amount: 100 });
  expect(await latest(withoutPin)).toMatchObject({ vat: null, notice: expect.any(String) });

  const payer = await mayaPayer(app);
  await payer.buy();
  const text = await pdfText(payer, (await latest(payer)).id);
  expect(text).toContain("Total paid ₱9.99");
  expect(text).not.toMatch(/VAT|eTIMS/);
});
