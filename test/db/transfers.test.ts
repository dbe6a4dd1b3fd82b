import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { refundPayment } from "@/lib/billing/refunds/request";
import { holdOrganization } from "@/lib/billing/subscriptions/hold";
import { assignTransfer, unassignTransfer } from "@/lib/billing/transfers/assign";
import { bookQueued } from "@/lib/billing/transfers/book";
import { recordReversal, recordTransfer } from "@/lib/billing/transfers/by-hand";
import { noteCharges } from "@/lib/billing/transfers/charges";
import { receiveTransfers } from "@/lib/billing/transfers/receive";
import { reverseTransfer } from "@/lib/billing/transfers/reverse";
import { renderProForma } from "@/lib/billing/transfers/pro-forma";
import { audit } from "@/lib/reports/audit/audit";
import { bill, billPayer, BY_CARD, BY_MPESA, RENEWAL } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { confirm, transferPayer } from "@/test/support/paybill";
import { eat } from "@/test/support/payer";
import { pdfPages } from "@/test/support/pdf-text";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { asOwner, callApi } from "../support/call-api";

const CORE_10 = bill("purchase", "core", 10);
const TRANSFER = { method: "transfer" };
const at = (time: string) => new Date(eat(time)).toISOString();

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ env: { RATE_LIMIT_PER_MINUTE: "0" } })));
afterAll(() => closeAudited(bed));

const stored = (receipt: string) => bed.ctx.db.transfer.findUniqueOrThrow({ where: { receipt } });

/** On Core 10 from 1 April, with no saved method. */
async function subscriber() {
  const payer = await transferPayer(bed);
  await payer.start({ ...CORE_10, ...TRANSFER });
  await payer.push(1000);
  await payer.mails();
  return payer;
}

describe("account numbers", () => {
  it("gives each KES organization eight digits, and a PHP one none", async () => {
    expect((await transferPayer(bed)).accountNumber).toMatch(/^[1-9]\d{7}$/);
    const peso = await billPayer(bed, { currency: "PHP" });
    expect((await peso.send("GET", "paybill")).status).toBe(404);
    const order = await peso.send("POST", "checkout", {
      ...bill("purchase", "pro", 5),
      ...TRANSFER,
    });
    expect(order).toMatchObject({ status: 400, details: { method: expect.any(String) } });
  });

  it("has a check digit that catches any one wrong digit, and any swap of neighbours", async () => {
    const { accountNumber: right } = await transferPayer(bed);
    const typos = [...right].flatMap((_, i) => [
      ...[..."0123456789"].map((digit) => right.slice(0, i) + digit + right.slice(i + 1)),
      right.slice(0, i) + (right[i + 1] ?? "") + right[i] + right.slice(i + 2),
    ]);
    const { rows } = await bed.ctx.pool.query(
      "SELECT DISTINCT n FROM unnest($1::text[]) n WHERE with_check_digit(left(n, 7)) = n",
      [typos],
    );
    expect(rows).toEqual([{ n: right }]);
  });

  it("ignores spaces and punctuation, reads O as 0, and guesses nothing else", async () => {
    const payer = await transferPayer(bed);
    const where = { id: payer.organizationId };
    await bed.ctx.db.organization.update({ where, data: { accountNumber: "40010025" } });
    const statusOf = async (account: string) =>
      (await stored(await payer.push(10, account))).status;
    for (const typed of [" 4001 0025", "4OO1-oo25.", "#40010025"])
      expect(await statusOf(typed)).toBe("booked");
    for (const typed of ["", "4001002", "040010025", "ACC40010025", "40010026"])
      expect(await statusOf(typed)).toBe("unmatched");
    expect((await payer.subscription()).creditBalance).toBe(30);
  });
});

describe("an order", () => {
  it("is paid by exact money, with one payment, one invoice and one mail", async () => {
    const payer = await transferPayer(bed);
    const order = await payer.send("POST", "checkout", { ...CORE_10, ...TRANSFER });
    expect(order.payTo).toMatchObject({ shortCode: "600000", accountNumber: payer.accountNumber });
    expect(await payer.read("invoices")).toEqual([]);
    expect((await payer.subscription()).openPayments).toEqual([]);

    const receipt = await payer.push(1000);
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 0 });
    expect(await payer.read("payments")).toMatchObject([
      { reference: order.reference, status: "paid", amount: 1000, receiptNumber: receipt },
    ]);
    expect(await payer.read("invoices")).toMatchObject([{ total: 1000 }]);
    expect(await payer.mails()).toEqual([expect.stringContaining(`M-Pesa receipt ${receipt}`)]);
  });

  it("still says where to pay when the first request died before it answered", async () => {
    const payer = await transferPayer(bed);
    const headers = { ...asOwner(payer), "idempotency-key": "order-once" };
    const place = () =>
      callApi(bed.ctx, headers, "POST /v1/billing/checkout", { ...CORE_10, ...TRANSFER });
    const first = await place();
    await bed.ctx.db.idempotencyKey.updateMany({
      where: { id: { endsWith: ":order-once" } },
      data: { status: null, body: null, heldUntil: new Date(0) },
    });
    const { reference, payTo, proFormaUrl } = await place();
    expect(payTo.accountNumber).toBe(payer.accountNumber);
    expect([reference, proFormaUrl]).toEqual([first.reference, first.proFormaUrl]);
  });

  it("says what is still due after too little, and is paid when the rest comes", async () => {
    const payer = await transferPayer(bed);
    const reference = await payer.start({ ...CORE_10, ...TRANSFER });
    await payer.push(600.5);
    expect(await payer.subscription()).toMatchObject({ plan: "free", creditBalance: 600.5 });
    expect(await payer.mails()).toEqual([expect.stringContaining("KES 400 is still due")]);
    expect(await payer.read(`payments/${reference}`)).toMatchObject({ amount: 400 });

    const { ctx } = bed;
    const withheld = { receipt: "kra 1", amount: 400_00, paidAt: ctx.now() };
    const { organizationId } = payer;
    await receiveTransfers(ctx, [{ ...withheld, channel: "withholding", organizationId }], "staff");
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 0.5 });
    expect((await payer.read("invoices")).map(({ total }) => total)).toEqual([400, 600.5]);
  });

  it.each([
    [
      "bank",
      "We received KES 900 for Test Organization on 1 April 2027, paid by bank transfer.",
      "A bank transfer",
    ],
    [
      "cheque",
      "We received KES 900 for Test Organization on 1 April 2027, paid by cheque.",
      "A cheque",
    ],
    [
      "withholding",
      "We recorded a withholding tax certificate of KES 900 for",
      "A withholding tax certificate",
    ],
  ] as const)(
    "words a %s entry, and does not call its reversal a refund",
    async (channel, receipt, entry) => {
      const { organizationId, mails } = await transferPayer(bed);
      await recordTransfer(bed.ctx, { organizationId, channel, receipt: channel, amount: 900 });
      expect(await mails()).toEqual([expect.stringContaining(receipt)]);
      await recordReversal(bed.ctx, channel, {});
      const [reversal] = await mails();
      expect(reversal).toContain(`${entry} of KES 900 was returned or recorded by mistake`);
      expect(reversal).not.toMatch(/sent back|was refunded/);
    },
  );

  it("keeps a surplus as credit, and taxes it once", async () => {
    const payer = await transferPayer(bed);
    await payer.start({ ...CORE_10, ...TRANSFER });
    await payer.push(1500);
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 500 });
    expect((await payer.read("invoices")).map(({ total }) => total).sort()).toEqual([0, 1500]);
  });

  it("is paid once a top-up by card makes credit cover it", async () => {
    const payer = await transferPayer(bed);
    await payer.start({ ...CORE_10, ...TRANSFER });
    await payer.push(900);
    await payer.topUp(100);
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 0 });
  });

  it("is replaced by the next, and by paying another way", async () => {
    const payer = await transferPayer(bed);
    await payer.start({ ...CORE_10, ...TRANSFER });
    await payer.start({ ...bill("purchase", "core", 12), ...TRANSFER });
    await payer.push(1000);
    expect((await payer.read("paybill")).order).toMatchObject({ amountDue: 200 });
    await payer.pay({ ...bill("purchase", "core", 12), ...BY_CARD });
    await payer.push(200);
    expect(await payer.subscription()).toMatchObject({
      paidThrough: at("2027-05-01 09:00"),
      creditBalance: 200,
    });
  });

  it.each([
    ["2027-04-15 09:00", { seats: 10, creditBalance: 0 }, "paid until 15 May"],
    ["2027-04-15 09:01", { seats: 0, creditBalance: 1000 }, "held for 14 days"],
  ])("holds a purchase's price for 14 days: %s", async (time, state, words) => {
    const payer = await transferPayer(bed);
    await payer.start({ ...CORE_10, ...TRANSFER });
    await payer.liveUntil(time);
    await payer.push(1000);
    expect(await payer.subscription()).toMatchObject(state);
    expect(await payer.mails()).toEqual([expect.stringContaining(words)]);
  });

  it("pays for a change, which a reversal undoes", async () => {
    const payer = await subscriber();
    await payer.liveUntil("2027-04-16 09:00");
    await payer.start({ ...bill("change", "core", 15), ...TRANSFER });
    const original = await payer.push(250);
    expect((await payer.subscription()).seats).toBe(15);
    const reversal = { receipt: `R${original}`, original, amount: 250_00 };
    expect(await reverseTransfer(bed.ctx, reversal)).toBe("reversed");
    expect(await reverseTransfer(bed.ctx, reversal)).toBe("duplicate");
    expect(await payer.subscription()).toMatchObject({ seats: 10, creditBalance: 0 });
  });

  it("never lifts a cancellation that came after it", async () => {
    const payer = await subscriber();
    await payer.start({ ...RENEWAL, ...TRANSFER });
    await payer.send("POST", "cancel");
    await payer.push(1000);
    expect(await payer.subscription()).toMatchObject({
      cancelAtPeriodEnd: true,
      creditBalance: 1000,
    });
    expect((await payer.mails())[0]).toContain("standing order, please stop it");
  });

  it("is placed once through a pay link, however often it is asked for", async () => {
    const payer = await subscriber();
    const link = (await payer.send("POST", "pay-links")).data.url.replace(
      /.*\/pay\//,
      "/v1/pay-links/",
    );
    expect((await callApi(bed.ctx, {}, `GET ${link}`)).data.payTo.accountNumber).toBe(
      payer.accountNumber,
    );
    const { reference } = await callApi(bed.ctx, {}, `POST ${link}/checkout`, TRANSFER);
    expect(await callApi(bed.ctx, {}, `POST ${link}/checkout`, TRANSFER)).toMatchObject({
      reference,
    });
    await payer.send("PUT", "details", { address: "1 Demo Road" });
    const { organizationId, accountNumber } = payer;
    const text = async (where: object) =>
      (await pdfPages(await renderProForma(bed.ctx, { reference, ...where }))).join();
    expect(await text({ organizationId })).toMatch(
      new RegExp(`1 Demo Road.*1,000.*${accountNumber}`),
    );
    expect(await text({ payLinkId: { not: null } })).not.toContain("Demo Road");
    await payer.push(1000);
    expect(
      (await callApi(bed.ctx, {}, `GET /v1/pay-link-payments/${reference}`)).data,
    ).toMatchObject({
      status: "paid",
      periodEnd: at("2027-06-01 09:00"),
    });
  });
});

describe("money with no order", () => {
  it("renews for a year by standing order, with no prompt, even when it is late", async () => {
    const payer = await transferPayer(bed);
    await payer.pay({ ...CORE_10, ...BY_MPESA });
    expect((await payer.read("paybill")).standingOrder).toEqual({
      amount: 1000,
      when: "on day 27 of every month",
    });
    for (let month = 3; month < 15; month++) {
      const day = new Date(Date.UTC(2027, month, month === 8 ? 33 : 27));
      await payer.liveUntil(`${day.toISOString().slice(0, 10)} 04:00`);
      await payer.push(1000);
    }
    await payer.liveUntil("2028-04-02 09:00");
    expect(await payer.subscription()).toMatchObject({
      status: "active",
      paidThrough: at("2028-05-01 09:00"),
      creditBalance: 0,
    });
    expect(await bed.sandbox.listTransactions({ email: payer.email })).toHaveLength(1);
    expect(await payer.notices("renewal_reminder")).toHaveLength(12);
  });

  it("does not stop prompts for a stranger's shilling, and lets the payer have them back", async () => {
    const payer = await transferPayer(bed);
    await payer.pay({ ...CORE_10, ...BY_MPESA });
    await payer.push(1);
    expect((await payer.subscription()).promptsEnabled).toBe(true);
    await payer.push(600);
    expect((await payer.subscription()).nextCharge.needsAction).toBe("transfer");
    await payer.send("PATCH", "preferences", { promptsEnabled: true });
    await payer.liveUntil("2027-05-01 09:00");
    expect(await payer.asked((await payer.subscription()).openPayments[0])).toBe(399);
  });

  it("pays a past-due renewal on its dates, and says what a short payment leaves", async () => {
    const payer = await subscriber();
    await payer.liveUntil("2027-05-02 10:00");
    expect((await payer.mails()).at(-1)).toContain(
      `Paybill 600000, account number ${payer.accountNumber}`,
    );
    await payer.push(300);
    expect(await payer.mails()).toEqual([expect.stringContaining("KES 700 is still due")]);
    await payer.push(700);
    expect(await payer.subscription()).toMatchObject({ paidThrough: at("2027-06-01 09:00") });
  });

  it("restores a suspended subscription from today, but not a held one", async () => {
    const payer = await subscriber();
    await payer.liveUntil("2027-05-20 12:00");
    await payer.push(1000);
    expect(await payer.subscription()).toMatchObject({ paidThrough: at("2027-06-20 12:00") });
    await payer.liveUntil("2027-06-21 12:00");
    const { organizationId } = payer;
    await holdOrganization(bed.ctx, { organizationId, actor: { type: "operator" } });
    await payer.push(1000);
    expect(await payer.subscription()).toMatchObject({ hasAccess: false, creditBalance: 1000 });
  });

  it.each([
    [15, "KES 1,500"],
    [5, "KES 500"],
  ])("tells a standing order the amount for %i seats", async (seats, amount) => {
    const payer = await subscriber();
    await payer.send("POST", "checkout", { ...bill("change", "core", seats), when: "period_end" });
    expect(await payer.mails()).toEqual([
      expect.stringContaining(`should send ${amount} on day 27`),
    ]);
  });
});

describe("a receipt", () => {
  it("counts once when every source reports it at the same moment", async () => {
    const payer = await transferPayer(bed);
    const heard = { receipt: "ZRACE00001", amount: 500_00, account: payer.accountNumber };
    const outcomes = await Promise.all(
      (["callback", "callback", "pull", "statement"] as const).map((source) =>
        receiveTransfers(
          bed.ctx,
          [{ ...heard, channel: "paybill", paidAt: bed.ctx.now() }],
          source,
        ),
      ),
    );
    expect(outcomes.flat().sort()).toEqual(["booked", "duplicate", "duplicate", "duplicate"]);
    expect((await payer.subscription()).creditBalance).toBe(500);
  });

  it.each(["Paystack", "the Paybill", "suspense"])(
    "counts once when Paystack reports it too, and %s has it first",
    async (first) => {
      const payer = await transferPayer(bed);
      const receipt = `ZBOTH0000${first.length % 10}${first[0]}`.toUpperCase();
      const topUp = { ...BY_MPESA, amount: 500, metadata: { type: "credit_topup" } };
      const reference = await payer.start(topUp, "pay");
      const account = first === "suspense" ? "PAYSTACK" : payer.accountNumber;
      const push = () =>
        confirm(bed, { TransID: receipt, TransAmount: "500", BillRefNumber: account });
      if (first !== "Paystack") await push();
      await bed.sandbox.approvePrompt({ reference, receiptNumber: receipt });
      const { status } = await payer.read(`payments/${reference}`);
      await push();
      expect([status, (await stored(receipt)).status]).toEqual(
        first === "the Paybill" ? ["failed", "booked"] : ["paid", "duplicate"],
      );
      expect((await payer.subscription()).creditBalance).toBe(500);
    },
  );

  it("is told from others in bulk, the same in a dry run, and the worker books the rest", async () => {
    const payer = await transferPayer(bed);
    const rows = Array.from({ length: 2500 }, (_, n) => ({
      receipt: `ZBULK${n % 2400}`,
      channel: "paybill" as const,
      amount: 100,
      account: n < 103 ? payer.accountNumber : "?",
      paidAt: bed.ctx.now(),
    }));
    const expected = rows.map((_, n) =>
      n < 103 ? "booked" : n < 2400 ? "unmatched" : "duplicate",
    );
    expect(await receiveTransfers(bed.ctx, rows, "statement", { dryRun: true })).toEqual(expected);
    expect(await receiveTransfers(bed.ctx, rows, "statement")).toEqual(expected);
    expect((await payer.subscription()).creditBalance).toBe(100);
    expect(await bookQueued(bed.ctx, payer.organizationId)).toBeNull();
    expect((await payer.subscription()).creditBalance).toBe(103);
  });
});

describe("staff", () => {
  it("assign unmatched money, and correct it", async () => {
    const [wrong, right] = [await transferPayer(bed), await transferPayer(bed)];
    await wrong.start({ ...CORE_10, ...TRANSFER });
    await right.start({ ...CORE_10, ...TRANSFER });
    const receipt = await right.push(1000, "demo traders");
    await assignTransfer(bed.ctx, receipt.toLowerCase(), wrong.organizationId);
    await assignTransfer(bed.ctx, receipt, wrong.organizationId);
    expect(await wrong.subscription()).toMatchObject({ seats: 10, creditBalance: 0 });

    await assignTransfer(bed.ctx, receipt, right.organizationId);
    expect(await wrong.subscription()).toMatchObject({ hasAccess: false, creditBalance: 0 });
    expect((await wrong.mails()).at(-1)).toContain("by mistake");
    expect((await right.subscription()).seats).toBe(10);
    expect(await unassignTransfer(bed.ctx, receipt)).toMatchObject({ status: "unmatched" });
  });

  it("cannot assign what has been reversed", async () => {
    const payer = await transferPayer(bed);
    const original = await payer.push(1000, "?");
    await reverseTransfer(bed.ctx, { receipt: `A${original}`, original, amount: 400_00 });
    await assignTransfer(bed.ctx, original, payer.organizationId);
    expect((await payer.subscription()).creditBalance).toBe(600);
    await reverseTransfer(bed.ctx, { receipt: `B${original}`, original, amount: 600_00 });
    await expect(unassignTransfer(bed.ctx, original)).rejects.toThrow("was reversed");
  });

  it("refund by hand, and a statement's reversal is not a second refund", async () => {
    const payer = await transferPayer(bed);
    const original = await payer.push(1000);
    const [{ reference }] = await payer.read("payments");
    await expect(refundPayment(bed.ctx, { reference })).rejects.toThrow("manual refund");
    await refundPayment(bed.ctx, { reference, amount: 400_00, manual: true });
    await reverseTransfer(bed.ctx, { receipt: `R${original}`, original, amount: 400_00 });
    expect((await payer.subscription()).creditBalance).toBe(600);
  });

  it("import a charge twice, and it is one fee", async () => {
    const receipt = await (await transferPayer(bed)).push(1000);
    for (let time = 0; time < 2; time++) await noteCharges(bed.ctx, [{ receipt, amount: 5_00 }]);
    const where = { account: "fees", description: { contains: receipt } };
    expect(await bed.ctx.db.ledgerEntry.findMany({ where })).toMatchObject([{ amount: 500n }]);
  });
});

it.each([
  ["booked", "amount = amount + 100"],
  ["unmatched", "amount = amount + 100"],
  ["booked", "status = 'duplicate', payment_id = NULL"],
])("the audit notices a %s transfer given %s", async (status, damage) => {
  const payer = await transferPayer(bed);
  const before = await stored(await payer.push(700, status === "booked" ? undefined : "?"));
  await bed.ctx.pool.query(`UPDATE transfers SET ${damage} WHERE receipt = $1`, [before.receipt]);
  expect((await audit(bed.ctx)).balanced).toBe(false);
  await bed.ctx.db.transfer.update({ where: { receipt: before.receipt }, data: before });
});
