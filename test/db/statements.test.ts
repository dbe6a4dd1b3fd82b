import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { handleApi } from "@/lib/api";
import { bookQueued } from "@/lib/billing/transfers/book";
import { pullTransfers } from "@/lib/billing/transfers/pull";
import { receiveTransfers } from "@/lib/billing/transfers/receive";
import { HOUR_MS } from "@/lib/pricing/calendar";
import { bill, billPayer, BY_MPESA } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator, serviceKey, staffCookie } from "@/test/support/operator";
import { asCsv, asWorkbook, charged, type Entry, fullLayout } from "@/test/support/statements";
import { paid, reversed, shortLayout, swept } from "@/test/support/statements";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ now: "2027-04-01T06:00Z" });
});
afterAll(() => closeAudited(bed));

const AT = "2027-03-20 10:00:00";
const shortCode = () => bed.ctx.settings.transfers!.shortCode!;
let issued = 0;
const receipt = () => `XX${String(++issued).padStart(8, "0")}`;
const call = (request: string, body?: object) => callOperator(bed, request, body);

async function upload(file: Entry[] | Uint8Array, query = "", ctx = bed.ctx) {
  const body = new Uint8Array(Array.isArray(file) ? asCsv(fullLayout(file, shortCode())) : file);
  const request = { method: "POST", headers: await serviceKey(ctx), body };
  const url = `http://localhost/v1/operator/statements${query}`;
  const response = await handleApi(ctx, new Request(url, request));
  const { data, ...rest } = await response.json();
  return { status: response.status, ...rest, ...data };
}

async function customer(name?: string) {
  const payer = await billPayer(bed, { name });
  const stored = () =>
    bed.ctx.db.organization.findUniqueOrThrow({ where: { id: payer.organizationId } });
  const credit = async () => Number((await stored()).creditBalance) / 100;
  return { ...payer, account: (await stored()).accountNumber!, credit };
}

const shown = async ({ receipt }: { receipt: string }) =>
  (await call(`GET /transfers?search=${encodeURIComponent(receipt)}`)).data[0];
const openFlag = ({ receipt }: Entry) =>
  bed.ctx.db.flag.findFirst({ where: { key: { endsWith: receipt }, resolvedAt: null } });

async function unmatched(account: string, amount = 700, payer?: string) {
  const heard = { receipt: receipt(), account, payer, amount: amount * 100, paidAt: bed.ctx.now() };
  expect(await receiveTransfers(bed.ctx, [{ ...heard, channel: "paybill" }], "callback")).toEqual([
    "unmatched",
  ]);
  return heard;
}

describe("importing", () => {
  test("a preview books nothing, and gives the counts that the import then does", async () => {
    const org = await customer();
    const ours = paid(receipt(), AT, 1200.5, org.account);
    const stray = paid(receipt(), AT, 300, "my shop");
    const failed = { ...paid(receipt(), AT, 50, org.account), status: "Failed" };
    const rows = [ours, charged(ours, 5), stray, failed, swept(receipt(), AT, -1000)];
    const file = asWorkbook(fullLayout(rows, shortCode()), "biff8");
    const counts = { status: 200, booked: 1, duplicates: 0, unmatched: 1, ignored: 3 };
    const amounts = { booked: 1200.5, unmatched: 300, charges: 5 };

    expect(await upload(file, "?dryRun=true")).toMatchObject({ ...counts, amounts, dryRun: true });
    expect(await bed.ctx.db.transfer.count()).toBe(0);
    expect(await upload(file)).toMatchObject({ ...counts, amounts, dryRun: false });
    expect(await org.credit()).toBe(1200.5);
    expect(await shown(ours)).toMatchObject({
      status: "booked",
      fee: 5,
      paidAt: "2027-03-20T07:00:00.000Z",
    });
    expect(await call("GET /transfers?status=unmatched")).toMatchObject({
      data: [{ receipt: stray.receipt, account: "my shop", organizationId: null }],
      unmatched: { count: 1, amount: 300 },
    });
  });

  test("overlapping files, sent at once, book each receipt once", async () => {
    const org = await customer();
    const [a, b, c] = [100, 20, 3].map((amount) => paid(receipt(), AT, amount, org.account));
    const [one, two] = await Promise.all([
      upload([a!, b!]),
      upload(asCsv(shortLayout([b!, c!, c!]))),
    ]);
    expect([one.booked + two.booked, one.duplicates + two.duplicates]).toEqual([3, 2]);
    expect(two.warnings).toContain(
      `The file names no short code. Check that it is for ${shortCode()}.`,
    );
    expect(await org.credit()).toBe(123);
  });

  test("a dropped confirmation that Pull found counts once when a statement has it too", async () => {
    const org = await customer();
    const dropped = await bed.sandbox.payBill({
      account: org.account,
      amount: 650,
      confirm: false,
    });
    bed.advance(HOUR_MS);
    expect(await pullTransfers(bed.ctx)).toMatchObject({ booked: 1 });
    const row = paid(dropped.receipt, "2027-04-01 09:00:00", 650, org.account);
    expect(await upload([row, charged(row, 7)])).toMatchObject({
      booked: 0,
      duplicates: 1,
      warnings: [],
    });
    expect(await shown(row)).toMatchObject({ source: "pull", status: "booked", fee: 7 });
    expect(await org.credit()).toBe(650);
  });

  test("a known receipt with another amount is pointed out, and gains only its payer", async () => {
    const known = await unmatched("who", 700);
    const { duplicates, warnings } = await upload([paid(known.receipt, AT, 7000, "who")]);
    expect(duplicates).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/is KES.7,000 here and KES.700 in the books/)]);
    expect(await shown(known)).toMatchObject({
      amount: 700,
      payer: expect.stringContaining("DEMO"),
    });
  });

  test("a file that is refused books nothing", async () => {
    const good = paid(receipt(), AT, 100, "1");
    expect(await upload(asCsv(fullLayout([good], "777000")))).toMatchObject({
      status: 400,
      code: "invalid_statement",
      error: expect.stringContaining("is for short code 777000"),
    });
    expect(await upload([good, paid("1.2E+09", AT, 5, "1")])).toMatchObject({
      code: "invalid_statement",
    });
    expect(await upload([good], "?dryRun=maybe")).toMatchObject({ code: "invalid_request" });
    expect(await upload(new Uint8Array(32 * 2 ** 20 + 1))).toMatchObject({ status: 413 });
    expect(await shown(good)).toBeUndefined();
  });

  test("an import that fails part way is finished by a repeat", async () => {
    const org = await customer();
    const strays = Array.from({ length: 1000 }, () => paid(receipt(), AT, 1, "stray"));
    const early = paid(receipt(), "2027-03-19 10:00:00", 40, org.account);
    const last = paid(receipt(), "2027-03-21 10:00:00", 2, org.account);
    const file = [early, ...strays, last];
    const alter = (change: string) => bed.ctx.pool.query(`ALTER TABLE transfers ${change}`);
    await alter(`ADD CONSTRAINT outage CHECK (receipt <> '${last.receipt}')`);
    expect(await upload(file)).toMatchObject({ status: 500 });
    await alter("DROP CONSTRAINT outage");
    expect(await upload(file)).toMatchObject({ duplicates: 1000, unmatched: 1, booked: 1 });
    await bookQueued(bed.ctx, org.organizationId);
    expect(await org.credit()).toBe(42);
  });
});

describe("reversals", () => {
  const LATER = "2027-03-21 10:00:00";

  test.each([
    ["in one file", (payment: Entry, reversal: Entry) => [[payment, reversal]]],
    ["listed first", (payment: Entry, reversal: Entry) => [[{ ...reversal, time: AT }, payment]]],
    ["in a later file", (payment: Entry, reversal: Entry) => [[payment], [reversal], [reversal]]],
    ["in an earlier file", (payment: Entry, reversal: Entry) => [[reversal], [payment]]],
  ])("one %s takes the money back, once", async (_, filesOf) => {
    const org = await customer();
    await org.topUp(1000);
    const payment = paid(receipt(), AT, 800, org.account);
    const reversal = reversed(receipt(), LATER, payment);
    let booked = 0;
    for (const file of filesOf(payment, reversal)) booked += (await upload(file)).reversals.booked;
    expect([booked, await org.credit()]).toEqual([1, 1000]);
    expect(await shown(payment)).toMatchObject({ status: "reversed", reversedAmount: 800 });
    expect(await openFlag(reversal)).toBeNull();
  });

  test("one that names no payment is flagged, until a person records it", async () => {
    const org = await customer();
    const payment = paid(receipt(), AT, 800, org.account);
    const reversal = reversed(receipt(), LATER, payment);
    const file = asCsv(shortLayout([payment, reversal]));
    expect((await upload(file)).reversals).toEqual({ booked: 0, waiting: 1 });
    expect(await openFlag(reversal)).not.toBeNull();
    expect(await org.credit()).toBe(800);

    const path = `POST /transfers/${payment.receipt}/reverse`;
    expect((await call(path, {})).details).toHaveProperty("reversalReceipt");
    expect((await call(path, { reversalReceipt: reversal.receipt })).data.status).toBe("reversed");
    expect([await org.credit(), await openFlag(reversal)]).toEqual([0, null]);
    expect((await upload([payment, reversal])).reversals).toEqual({ booked: 0, waiting: 0 });
  });
});

describe("unmatched money", () => {
  const suggested = async (transfer: { receipt: string }) =>
    (await shown(transfer)).suggestions.map(({ name, clues }: any) => [name, ...clues]);

  test("each clue suggests a customer, and none books anything", async () => {
    const name = "Mvule Joinery Ltd";
    const org = await customer(name);
    await org.pay({ ...bill("purchase", "core", 10), ...BY_MPESA, phone: "0722000417" });
    const [{ number }] = await org.read("invoices");
    const { amountDue } = await org.quote(bill("change", "scale", 37));
    await org.start({ ...bill("change", "scale", 37), method: "transfer" });
    const cases = [
      ["account", await unmatched(org.account.slice(0, 3) + org.account.slice(4))],
      ["account", await unmatched(`ACC ${org.account}`)],
      ["invoice", await unmatched(number.toLowerCase())],
      ["order", await unmatched("", amountDue)],
      ["phone", await unmatched("", 700, "25472****417 - SOMEONE")],
      ["name", await unmatched("", 700, "900900 - MVULE JOINERY LIMITED")],
    ] as const;
    for (const [clue, transfer] of cases) expect(await suggested(transfer)).toEqual([[name, clue]]);
    expect(await suggested(await unmatched("100% _ltd"))).toEqual([]);
    expect(await org.credit()).toBe(0);
  });

  test("it is assigned, moved and unassigned, and what was assigned is a clue", async () => {
    const [wrong, right] = [await customer(), await customer("Right")];
    const money = await unmatched("rent 7", 450);
    const act = (verb: string, org?: { organizationId: string }) =>
      call(`POST /transfers/${money.receipt.toLowerCase()}/${verb}`, {
        organizationId: org?.organizationId,
      });
    const credits = async () => [await wrong.credit(), await right.credit()];

    await Promise.all([act("assign", wrong), act("assign", wrong)]);
    expect(await credits()).toEqual([450, 0]);
    expect((await act("assign", right)).data).toMatchObject({
      status: "booked",
      organizationName: "Right",
    });
    expect(await credits()).toEqual([0, 450]);
    expect(await suggested(await unmatched("rent 7"))).toEqual([["Right", "earlier"]]);
    expect((await act("unassign")).data).toMatchObject({ status: "unmatched", reference: null });
    expect(await credits()).toEqual([0, 0]);
    expect((await act("assign", { organizationId: "org_none" })).status).toBe(404);
    const viewer = await staffCookie(bed.ctx, "viewer");
    const asViewer = await callOperator(
      bed,
      `POST /transfers/${money.receipt}/assign`,
      right,
      viewer,
    );
    expect(asViewer.status).toBe(403);
  });
});

describe("recording by hand", () => {
  const record = (body: object) =>
    call("POST /transfers", { channel: "bank", receipt: receipt(), ...body });

  test("a transfer and a withholding certificate pay an order between them", async () => {
    const { organizationId, ...org } = await customer();
    await org.start({ ...bill("purchase", "core", 10), method: "transfer" });
    const { amountDue } = await org.quote(bill("purchase", "core", 10));
    await record({ organizationId, amount: amountDue - 50, paidOn: "2027-03-31" });
    expect(await bed.ctx.db.subscription.count({ where: { organizationId } })).toBe(0);
    const { status, data } = await record({
      organizationId,
      amount: "Ksh 50/=",
      channel: "withholding",
    });
    expect([status, data.status, await org.credit()]).toEqual([201, "booked", 0]);
    expect(await org.subscription()).toMatchObject({ status: "active", seats: 10 });
  });

  test("a repeat counts once, another cheque of that number is refused, and one can bounce", async () => {
    const [org, other] = [await customer(), await customer()];
    const cheque = {
      organizationId: org.organizationId,
      channel: "cheque",
      amount: 900,
      receipt: "kcb/000 12",
    };
    expect((await record(cheque)).data).toMatchObject({
      receipt: "KCB/00012",
      alreadyRecorded: false,
    });
    expect((await record(cheque)).data).toMatchObject({ alreadyRecorded: true });
    const clash = await record({ ...cheque, organizationId: other.organizationId });
    expect(clash).toMatchObject({ status: 409, code: "receipt_exists" });
    expect([await org.credit(), await other.credit()]).toEqual([900, 0]);
    expect((await call("POST /transfers/KCB%2F00012/reverse", {})).data.status).toBe("reversed");
    expect(await org.credit()).toBe(0);
  });

  test.each([
    ["amount", { amount: 0 }],
    ["amount", { amount: 10.005 }],
    ["channel", { channel: "paybill" }],
    ["receipt", { receipt: "--" }],
    ["paidOn", { paidOn: "2027-04-02" }],
    ["organizationId", { unmatched: undefined }],
  ])("a bad %s is refused", async (field, body) => {
    const { details } = await record({ unmatched: true, amount: 10, ...body });
    expect(Object.keys(details)).toEqual([field]);
  });

  test("nothing is taken in while transfers are off", async () => {
    const ctx = { ...bed.ctx, settings: { ...bed.ctx.settings, transfers: null } };
    const body = { unmatched: true, amount: 10, channel: "bank", receipt: receipt() };
    expect((await callOperator({ ctx }, "POST /transfers", body)).error).toContain(
      "SELLER_BANK_DETAILS",
    );
    expect((await upload([paid(receipt(), AT, 1, "1")], "", ctx)).error).toContain(
      "PAYBILL_SHORT_CODE",
    );
  });
});
