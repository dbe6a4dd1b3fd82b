import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DAY_MS } from "@/lib/pricing/calendar";
import { exportPayments } from "@/lib/reports/history/csv";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator } from "@/test/support/operator";
import { BUYER, taxPayer } from "@/test/support/tax-payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ signing: true })));
afterAll(() => closeAudited(bed));

const numbers = (documents: { number: string }[]) => documents.map(({ number }) => number);

/** Runs `work` as it would have run before the seller had these settings. */
async function before<T>(work: () => Promise<T>, { pin = true } = {}): Promise<T> {
  const { settings } = bed.ctx;
  const seller = { ...settings.seller, taxPin: pin ? settings.seller.taxPin : null };
  bed.ctx.settings = { ...settings, digitax: null, seller };
  return work().finally(() => (bed.ctx.settings = settings));
}

describe("a corrected invoice", () => {
  test("cancels the old one at KRA, moves no money, and takes later refunds", async () => {
    const payer = await taxPayer(bed, {});
    const old = await payer.buy();
    await payer.work(3, { mail: true });
    const entries = await bed.ctx.db.ledgerEntry.count();

    bed.advance(DAY_MS);
    const { status, data: corrected } = await payer.correct(old.number, {
      ...BUYER,
      taxPin: " p000-000-042z ",
    });
    expect(status).toBe(201);
    expect(corrected).toMatchObject({
      cause: "correction",
      replaces: old.number,
      total: 1000,
      lines: old.lines,
      vat: old.vat,
      buyer: { name: BUYER.legalName, taxPin: BUYER.taxPin },
    });
    const [, note] = await payer.documents();
    await payer.work(1);
    expect(await payer.sales(corrected)).toEqual([]);
    await payer.work(5, { mail: true });
    const [{ id: oldSale }] = await payer.sales(old);
    expect(await payer.sales(note)).toMatchObject([
      { originalId: oldSale, tax: { tax_amount_b: 137.93 } },
    ]);
    const [sale] = await payer.sales(corrected);
    expect(sale).toMatchObject({
      status: "COMPLETED",
      customerPin: BUYER.taxPin,
      day: "2027-04-02",
    });
    expect(await bed.ctx.db.ledgerEntry.count()).toBe(entries);
    expect(await payer.inbox()).toMatchObject([
      { kind: "receipt" },
      {
        kind: "invoice_corrected",
        attachments: [{ filename: `${corrected.number}.pdf` }, { filename: `${note.number}.pdf` }],
      },
    ]);
    expect(await payer.invoice(old.id)).toMatchObject({
      buyer: old.buyer,
      replacedBy: corrected.number,
    });

    const refund = await payer.refund(old.reference, 580);
    await payer.work();
    expect(refund).toMatchObject({
      corrects: corrected.number,
      buyer: corrected.buyer,
      vat: { amount: 80 },
    });
    expect(await payer.sales(refund)).toMatchObject([{ originalId: sale.id }]);

    const payment = await payer.read(`payments/${old.reference}`);
    expect(numbers(payment.invoices)).toEqual(numbers([corrected, refund]));
    expect(numbers(payment.replacedInvoices)).toEqual(numbers([old, note]));
    expect(await payer.read("payments")).toMatchObject([{ invoiceNumber: corrected.number }]);
    const csv = await new Response(await exportPayments(bed.ctx, payer.organizationId, {})).text();
    expect(parse(csv, { columns: true, bom: true })).toMatchObject([
      {
        Invoice: corrected.number,
        "Credit notes": refund.number,
        VAT: "137.93",
        "VAT refunded": "80.00",
      },
    ]);
  });

  test("after a part refund is for what is left", async () => {
    const payer = await taxPayer(bed, {});
    const old = await payer.buy();
    await payer.refund(old.reference, 420);
    const { data: corrected } = await payer.correct(old.id, BUYER);
    expect(corrected).toMatchObject({ total: 580, vat: { amount: 80 } });
    await payer.work(8);
    expect(await payer.documents()).toMatchObject(
      [1000, 420, 580, 580].map((total) => ({ total, taxStatus: "signed" })),
    );
  });

  test.each(["before", "after"])("mends a PIN that KRA refuses %s the correction", async (when) => {
    const payer = await taxPayer(bed, { taxPin: "P999999999X" });
    const old = await payer.buy();
    if (when === "before") await payer.work();
    await callOperator(bed, `POST /invoices/${old.number}/correct`, BUYER);
    await payer.work(6);
    const documents = await payer.documents();
    expect(documents.map(({ taxStatus }: any) => taxStatus)).toEqual([null, null, "signed"]);
    expect(await payer.sales(documents[1])).toEqual([]);
    expect(await bed.ctx.db.flag.count({ where: { kind: "tax_refused" } })).toBe(0);
  });

  test("is issued once for two requests at the same moment", async () => {
    const payer = await taxPayer(bed, {});
    const { id } = await payer.buy();
    const replies = await Promise.all([payer.correct(id, BUYER), payer.correct(id, BUYER)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
    expect(await payer.documents()).toHaveLength(3);
  });

  test("is refused, with the reason, where it would be wrong", async () => {
    const [payer, other] = [await taxPayer(bed), await taxPayer(bed)];
    const first = await payer.buy();
    let { id } = first;
    const refusal = async (body: object) => (await payer.correct(id, body)).error;
    expect((await other.correct(id, { legalName: "Another" })).status).toBe(404);
    expect(await refusal({})).toContain("already has this name");
    expect(await refusal({ taxPin: "12345" })).toContain("Enter a KRA PIN");

    id = (await payer.correct(id, { taxPin: "" })).data.id;
    expect((await payer.invoice(id)).buyer).toMatchObject({ name: BUYER.legalName, taxPin: null });
    id = (await payer.correct(id, { legalName: "Second" })).data.id;
    expect(await refusal({ legalName: "Third" })).toContain("corrected twice");
    id = (await callOperator(bed, `POST /invoices/${id}/correct`, { legalName: "Third" })).data.id;
    await payer.refund(first.reference, 1000);
    expect(await refusal({ legalName: "Fourth" })).toContain("refunded in full");

    ({ id } = await other.buy());
    bed.advance(182 * DAY_MS);
    expect((await other.correct(id, { legalName: "Late" })).error).toContain("six months");
  });
});

describe("invoices from before signing was on", () => {
  test("stay unsent, with their refunds and corrections, until they are chosen", async () => {
    const payer = await taxPayer(bed, {});
    bed.advance(40 * DAY_MS);
    const first = await before(() => payer.buy());
    const { data: corrected } = await payer.correct(first.id, BUYER);
    await payer.refund(first.reference, 116);
    await before(() => payer.topUp(500), { pin: false });
    const withoutVat = await payer.latest();
    await payer.work();
    const states = async () => (await payer.documents()).map(({ taxStatus }: any) => taxStatus);
    expect(await states()).toEqual([null, null, null, null, null]);
    const unsent = await callOperator(bed, "GET /tax-documents?status=unsent");
    expect(numbers(unsent.data)).toEqual([corrected.number]);

    const send = (body: object) => callOperator(bed, "POST /tax-documents", body);
    const day = { from: "2027-05-11", to: "2027-05-11" };
    expect((await send({})).status).toBe(400);
    expect((await send({ invoices: [corrected.number, withoutVat.number] })).error).toContain(
      withoutVat.number,
    );
    expect((await send({ from: "2027-05-12", to: "2027-05-31" })).data.invoices).toBe(0);
    expect((await send({ ...day, dryRun: true })).data).toEqual({
      invoices: 1,
      total: 1000,
      remaining: 0,
    });
    expect(await states()).toEqual([null, null, null, null, null]);

    bed.advance(DAY_MS);
    await send(day);
    expect((await send({ invoices: [corrected.id] })).data.invoices).toBe(0);
    await payer.work(4);
    expect(await states()).toEqual([null, null, "signed", "signed", null]);
    expect(await payer.sales(corrected)).toMatchObject([{ day: "2027-05-11" }]);
    expect(await payer.notices("signed_copy")).toHaveLength(2);
  });
});
