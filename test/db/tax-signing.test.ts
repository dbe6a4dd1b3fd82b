import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { createCoupon } from "@/lib/billing/catalog/coupons";
import { catchUp } from "@/lib/billing/reconciliation/restore/catch-up";
import { signInvoice } from "@/lib/billing/tax/sign";
import { createDigitax } from "@/lib/gateways/digitax";
import { printoutOf, renderPdf } from "@/lib/invoices/printout";
import { requeueUnfinished } from "@/lib/jobs/housekeeping";
import { HOUR_MS, MINUTE_MS } from "@/lib/pricing/calendar";
import { audit } from "@/lib/reports/audit/audit";
import { bill, BY_CARD, BY_MPESA } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator, staffCookie } from "@/test/support/operator";
import { confirm } from "@/test/support/paybill";
import { scanPdf } from "@/test/support/pdf-picture";
import { pdfPages } from "@/test/support/pdf-text";
import { backUp } from "@/test/support/restore";
import { BUYER, taxPayer } from "@/test/support/tax-payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ signing: true, env: { SELLER_NAME: "Demo Seller Ltd" } });
});
afterAll(() => closeAudited(bed));
afterEach(async () => {
  await bed.sandbox.clearFaults();
  await bed.sandbox.configure({ taxSigning: "sign", conflictNamesSale: true });
});

type Payer = Awaited<ReturnType<typeof taxPayer>>;
const pdfOf = async (payer: Payer, id: string) =>
  renderPdf(bed.ctx, payer.organizationId, await printoutOf(bed.ctx, payer.organizationId, id));
const textOf = async (pdf: Buffer) => (await pdfPages(pdf)).join(" ");
const statusOf = async (payer: Payer, { id }: { id: string }) =>
  (await payer.invoice(id)).tax?.status;
const rowOf = async ({ number }: { number: string }) =>
  (await callOperator(bed, `GET /tax-documents?search=${number}`)).data[0];
const flagged = async (key: string) =>
  (await audit(bed.ctx)).flags.some((flag) => flag.key === key);
const oneLine = (cents: number) => [{ quantity: 1, unitPriceCents: cents, totalCents: cents }];

describe("what KRA is sent", () => {
  test("a sale is signed, and its PDF has the control unit's block and a QR code that scans", async () => {
    const payer = await taxPayer(bed);
    const issued = await payer.buy(BY_MPESA);
    expect(issued.tax).toMatchObject({ status: "pending", signature: null });
    const unsigned = await textOf(await pdfOf(payer, issued.id));
    expect(unsigned).toContain("Not yet signed");
    expect(unsigned).not.toMatch(/TAX INVOICE|SCU/);

    await payer.work();
    const [sale, ...others] = await payer.sales(issued);
    expect(others).toEqual([]);
    expect(sale).toMatchObject({
      day: "2027-04-01",
      paymentType: "06",
      customerPin: BUYER.taxPin,
      customerName: BUYER.legalName,
      lines: oneLine(1000_00),
      // 1,000 × 16 ÷ 116 = 137.931
      tax: { taxable_amount_b: 862.07, tax_amount_b: 137.93 },
    });
    const { signature, receiptNumber } = sale.signed!;
    const { tax, notice, receiptNumber: mpesa } = await payer.invoice(issued.id);
    expect(notice).toBeNull();
    expect(tax).toMatchObject({
      status: "signed",
      signature,
      controlUnitInvoiceNumber: `KRACU0000000000/${receiptNumber}`,
    });

    const pdf = await pdfOf(payer, issued.id);
    const [page, ...more] = await pdfPages(pdf);
    expect(more).toEqual([]);
    for (const part of [
      "TAX INVOICE",
      "Demo Seller Ltd",
      "KRA PIN P000000000S",
      `KRA PIN ${BUYER.taxPin}`,
      `M-Pesa receipt ${mpesa}`,
      "1 KES 1,000 KES 1,000 B",
      "B 16% 862.07 137.93",
      `CU INVOICE NO. ${tax.controlUnitInvoiceNumber}`,
      signature.match(/.{4}/g)!.join("-"),
    ]) {
      expect(page).toContain(part);
    }
    expect(page).not.toContain("Nyota");
    const codes = await scanPdf(pdf);
    expect(codes).toEqual([expect.stringMatching(`Data=P000000000S00${signature}$`)]);
    expect(await (await fetch(codes[0]!)).text()).toContain(issued.number);

    const events = (await payer.read("events")).filter(({ type }: any) => /^invoice/.test(type));
    const facts = { id: issued.id, number: issued.number, total: 1000, vat: { amount: 137.93 } };
    expect(events).toMatchObject([
      { type: "invoice.signed", data: { ...facts, tax } },
      { type: "invoice.issued", data: { ...facts, tax: { status: "pending" } } },
    ]);
    const change = bed.ctx.db.taxRecord.update({
      where: { invoiceId: issued.id },
      data: { signature: {} },
    });
    await expect(change).rejects.toThrow("append-only");
  });

  test("a top-up is taxed when paid, an upgrade is netted, and a zero total is not sent", async () => {
    const payer = await taxPayer(bed);
    await payer.buy();
    await payer.topUp(100);
    await payer.liveUntil("2027-04-11 15:00");
    await payer.pay({ ...bill("change", "growth", 20), ...BY_CARD });
    await payer.topUp(3000);
    await payer.liveUntil("2027-05-01 09:00");
    await payer.work();

    const documents = await payer.documents();
    const sales = await Promise.all(documents.map(payer.sales));
    expect(sales).toMatchObject([
      [{ lines: oneLine(1000_00), paymentType: "05" }],
      [{ lines: oneLine(100_00) }],
      // 2,000 for 20 days of Growth, less 667 unused and 100 of credit. × 16 ÷ 116 = 170.069
      [{ lines: oneLine(1233_00), tax: { tax_amount_b: 170.07 } }],
      [{ lines: oneLine(3000_00) }],
      [],
    ]);
    expect(await payer.latest()).toMatchObject({ total: 0, tax: null, correctable: false });
  });

  test("a coupon lowers the sale and its tax", async () => {
    const payer = await taxPayer(bed, {});
    await createCoupon(bed.ctx, { code: "QUARTER", percentOff: 25 } as never);
    const invoice = await payer.buy({ ...BY_CARD, coupon: "QUARTER" });
    await payer.work();
    expect(invoice.lines.map(({ amount }: any) => amount)).toEqual([1000, -250]);
    // 750 × 16 ÷ 116 = 103.448
    const [sale] = await payer.sales(invoice);
    expect(sale).toMatchObject({
      status: "COMPLETED",
      lines: oneLine(750_00),
      tax: { tax_amount_b: 103.45 },
    });
    expect(sale).not.toHaveProperty("customerPin");
  });

  test("two part refunds wait for their invoice, and then credit it", async () => {
    const payer = await taxPayer(bed);
    await bed.sandbox.configure({ taxSigning: "stall" });
    const invoice = await payer.buy();
    const notes = [
      await payer.refund(invoice.reference, 500),
      await payer.refund(invoice.reference, 500),
    ];
    await payer.work();
    expect(await payer.sales(notes[0])).toEqual([]);
    expect((await rowOf(notes[0])).problem).toBe(`It waits for ${invoice.number} to be signed.`);

    await bed.sandbox.configure({ taxSigning: "sign" });
    await payer.work(4);
    const [{ id: originalId }] = await payer.sales(invoice);
    // KRA rounds each 68.966 up. Ours add up to the invoice's 137.93, and the audit allows that.
    const credited = {
      originalId,
      status: "COMPLETED",
      lines: oneLine(500_00),
      tax: { tax_amount_b: 68.97 },
    };
    expect(await Promise.all(notes.map(payer.sales))).toMatchObject([[credited], [credited]]);
    expect(notes.map(({ vat }) => vat.amount)).toEqual([68.97, 68.96]);
    expect((await audit(bed.ctx)).balanced).toBe(true);

    const original = (await payer.invoice(invoice.id)).tax.controlUnitInvoiceNumber;
    const text = await textOf(await pdfOf(payer, notes[0].id));
    expect(text).toContain(`ORIGINAL CU INVOICE NO.# ${original}`);
    expect(text).toMatch(/CREDIT NOTE.*Total refunded −KES 500.* NC /);
  });

  test("the audit finds a sale whose VAT at KRA is a cent off", async () => {
    const payer = await taxPayer(bed);
    const { id } = await payer.buy();
    const rolledBack = bed.ctx.db.$transaction(async (db) => {
      const signature = { total: 1000_00, vat: 137_94 };
      await db.taxRecord.update({
        where: { invoiceId: id },
        data: { status: "signed", signature },
      });
      throw (await audit({ ...bed.ctx, db } as never)).checks.flatMap(({ breaches }) => breaches);
    });
    await expect(rolledBack).rejects.toEqual([id]);
    await payer.work();
  });
});

describe("when DigiTax misbehaves", () => {
  const posts = async ({ number }: { number: string }) =>
    (await bed.sandbox.listCalls({ operation: "create_sale" })).filter(({ reference }) =>
      reference?.startsWith(number),
    );

  test.each(["drop", "garbage", "error"] as const)(
    "a reply that is lost (%s) is looked for, and the sale is not sent again",
    async (kind) => {
      const payer = await taxPayer(bed);
      await bed.sandbox.addFault({ kind, when: "after", operation: "create_sale", times: 1 });
      const invoice = await payer.buy();
      await payer.work();
      expect(await statusOf(payer, invoice)).toBe("signed");
      expect(await posts(invoice)).toHaveLength(1);
    },
  );

  test.each([true, false])(
    "a 409 leads to the sale, named in it or not (%s)",
    async (conflictNamesSale) => {
      await bed.sandbox.configure({ conflictNamesSale });
      const signer = bed.ctx.taxSigner!;
      const sale = (n: number) =>
        ({
          number: `${conflictNamesSale}-${n}.`,
          mark: `${n}.`,
          day: "2026-01-05",
          description: "Demo",
          total: 116_00,
          buyer: { name: "Demo", pin: null },
          paidBy: "card",
          credits: null,
        }) as const;
      // It is on the list's second page.
      for (let n = 0; n < 22; n++) await signer.submit(sale(n), false);
      const [{ id }] = await bed.sandbox.listSales({ number: sale(21).number });
      expect(await signer.submit(sale(21), false)).toMatchObject({ id, signature: { vat: 16_00 } });
      expect(await signer.submit({ ...sale(21), total: 1_00 }, false)).toMatchObject({
        outcome: "refused",
        reason: expect.stringContaining("another sum or buyer"),
      });
      expect(await bed.sandbox.listSales({ number: sale(21).number })).toHaveLength(1);
    },
  );

  test("the receipt for a short transfer says what is still due, and that its PDF is signed", async () => {
    const payer = await taxPayer(bed);
    await payer.start({ ...bill("purchase", "core", 10), method: "transfer" });
    const { accountNumber } = await payer.read("paybill");
    const { confirmation } = await bed.sandbox.payBill({ account: accountNumber, amount: 600 });
    await confirm(bed, confirmation);
    await payer.work();
    await payer.work(1, { mail: true });
    expect(await payer.inbox()).toMatchObject([
      { kind: "receipt", text: expect.stringMatching(/400 is still due[^]*PDF is signed by KRA/) },
    ]);
  });

  test("through a day's outage the plan is paid, the receipt goes, and the signed copy follows", async () => {
    const payer = await taxPayer(bed);
    await bed.sandbox.addFault({ kind: "error", gateway: "digitax", status: 503 });
    const invoice = await payer.buy();
    expect((await payer.subscription()).status).toBe("active");
    const waitMs = async () => +(await signInvoice(bed.ctx, invoice.id))! - +bed.ctx.now();
    for (let tries = 0; tries < 5; tries++) {
      const ms = await waitMs();
      expect(ms).toBeLessThanOrEqual(5_000);
      bed.advance(ms);
    }
    await payer.work(1, { mail: true });
    expect(await payer.inbox()).toEqual([]);

    bed.advance(3 * MINUTE_MS);
    await payer.work(1, { mail: true });
    expect(await payer.inbox()).toMatchObject([
      { kind: "receipt", text: expect.stringContaining("not yet signed") },
    ]);
    expect((await audit(bed.ctx)).unsigned).not.toContain(invoice.number);
    bed.advance(25 * HOUR_MS);
    expect(await waitMs()).toBe(5 * MINUTE_MS);
    expect((await audit(bed.ctx)).unsigned).toContain(invoice.number);
    expect(await flagged("tax_trouble:signing")).toBe(true);

    await bed.sandbox.clearFaults();
    await bed.ctx.pool.query("DELETE FROM graphile_worker._private_jobs");
    await requeueUnfinished(bed.ctx);
    await payer.work(4, { mail: true });
    expect(await payer.sales(invoice)).toMatchObject([{ day: "2027-04-01", status: "COMPLETED" }]);
    const [receipt, copy, ...more] = await payer.inbox();
    expect(more).toEqual([]);
    expect(copy).toMatchObject({
      kind: "signed_copy",
      attachments: [{ filename: `${invoice.number}.pdf` }],
    });
    expect(copy.messageId).not.toBe(receipt.messageId);
    expect(await flagged("tax_trouble:signing")).toBe(false);
  });

  test("a receipt that waited for its signature is the only mail", async () => {
    const payer = await taxPayer(bed);
    const invoice = await payer.buy();
    await payer.work(4, { mail: true });
    const { controlUnitInvoiceNumber } = (await payer.invoice(invoice.id)).tax;
    expect(await payer.inbox()).toMatchObject([
      { kind: "receipt", text: expect.stringContaining(controlUnitInvoiceNumber) },
    ]);
  });

  test("a refusal reaches the console with its reason, and a retry signs it under a new number", async () => {
    const payer = await taxPayer(bed);
    await bed.sandbox.configure({ taxSigning: "stall" });
    const invoice = await payer.buy();
    await payer.work(1);
    await bed.sandbox.decideSale({
      number: invoice.number,
      status: "FAILED",
      message: "Branch is closed",
    });
    await payer.work(2, { mail: true });
    expect(await statusOf(payer, invoice)).toBe("failed");
    expect(await payer.inbox()).toMatchObject([{ kind: "receipt" }]);
    expect((await callOperator(bed, "GET /tax-documents?status=failed")).data).toMatchObject([
      { number: invoice.number, problem: "KRA refused it: Branch is closed" },
    ]);
    expect(await flagged(`tax_refused:${invoice.id}`)).toBe(true);

    await bed.sandbox.configure({ taxSigning: "sign" });
    const retry = `POST /tax-documents/${invoice.number}/retry`;
    expect((await callOperator(bed, retry, {}, await staffCookie(bed.ctx, "viewer"))).status).toBe(
      403,
    );
    expect((await callOperator(bed, retry, {})).status).toBe(200);
    await callOperator(bed, retry, {});
    await payer.work(4, { mail: true });
    const [first, ...again] = await payer.sales(invoice);
    expect(again).toMatchObject([{ number: `${first.number}-2`, status: "COMPLETED" }]);
    expect(await payer.inbox()).toMatchObject([{ kind: "receipt" }, { kind: "signed_copy" }]);
    expect(await flagged(`tax_refused:${invoice.id}`)).toBe(false);
    expect(await callOperator(bed, retry, {})).toMatchObject({
      status: 409,
      code: "invoice_refused",
    });
  });

  test("a request that DigiTax refuses can be dismissed, and one that it may sign cannot", async () => {
    const payer = await taxPayer(bed);
    const invoice = await payer.buy();
    const dismiss = () => callOperator(bed, `POST /tax-documents/${invoice.id}/dismiss`, {});
    expect((await dismiss()).status).toBe(409);
    await bed.sandbox.addFault({
      kind: "error",
      operation: "create_sale",
      status: 400,
      message: "bad class",
    });
    await payer.work();
    expect(await rowOf(invoice)).toMatchObject({
      status: "failed",
      problem: "DigiTax refused it: bad class",
    });
    await dismiss();
    expect((await payer.invoice(invoice.id)).tax).toBeNull();
  });

  test("a sale that is accepted with no signature is never sent again", async () => {
    const payer = await taxPayer(bed);
    await bed.sandbox.configure({ taxSigning: "stall" });
    const invoice = await payer.buy();
    await payer.work(1);
    await bed.sandbox.decideSale({ number: invoice.number, status: "SUBMITTED" });
    await callOperator(bed, `POST /tax-documents/${invoice.id}/retry`, {});
    await payer.work();
    expect(await rowOf(invoice)).toMatchObject({
      status: "pending",
      problem: expect.stringContaining("support"),
    });
    expect(await posts(invoice)).toHaveLength(1);
  });

  test("the key of another business signs nothing", async () => {
    const payer = await taxPayer(bed);
    const invoice = await payer.buy();
    const taxSigner = createDigitax(
      { ...bed.ctx.settings.digitax!, expectedPin: "P111111111A" },
      5000,
    );
    await signInvoice({ ...bed.ctx, taxSigner }, invoice.id);
    expect((await rowOf(invoice)).problem).toContain("not SELLER_PIN");
    expect(await payer.sales(invoice)).toEqual([]);
  });
});

test("a payment that is booked again after a restore takes over its signed sale", async () => {
  const { db, pool } = bed.ctx;
  const payer = await taxPayer(bed);
  const restore = await backUp(bed);
  const lost = await payer.buy();
  await payer.work();
  const { tax } = await payer.invoice(lost.id);
  const sales = (await bed.sandbox.listSales()).length;
  bed.advance(HOUR_MS);
  try {
    await restore();
    await catchUp(bed.ctx);
    await payer.work();
    const again = await payer.latest();
    expect(again.number).not.toBe(lost.number);
    expect(again.tax).toEqual(tax);
    expect(await bed.sandbox.listSales()).toHaveLength(sales);
  } finally {
    Object.assign(bed.ctx, { db, pool });
  }
});
