import { Command } from "commander";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { register } from "@/cli/admin/paybill";
import { handleApi } from "@/lib/api";
import { darajaOf } from "@/lib/billing/transfers/daraja";
import { pullHourly, pullTransfers } from "@/lib/billing/transfers/pull";
import { receiveTransfers } from "@/lib/billing/transfers/receive";
import { registerCallbacks, registerPull } from "@/lib/gateways/daraja/register";
import { HOUR_MS } from "@/lib/pricing/calendar";
import { bill, billPayer, BY_CARD } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { confirm, transferPayer } from "@/test/support/paybill";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { callApi } from "../support/call-api";

let bed: TestBed;
let payer: Awaited<ReturnType<typeof transferPayer>>;
beforeAll(async () => {
  bed = await createTestBed({ env: { LOG_LEVEL: "debug" } });
  payer = await transferPayer(bed);
});
afterEach(async () => {
  // Each test has Pull's two days to itself.
  bed.advance(49 * HOUR_MS);
  await bed.sandbox.configure({ pullIsOn: true, darajaIsThrottled: false });
});
afterAll(() => closeAudited(bed));

const credit = async () => (await payer.subscription()).creditBalance;
const openFlags = async (part: string) =>
  bed.ctx.db.flag.findMany({ where: { key: { contains: part }, resolvedAt: null } });
const withTransfers = (changes: object | null): TestBed => {
  const transfers = changes && { ...bed.ctx.settings.transfers!, ...changes };
  return { ...bed, ctx: { ...bed.ctx, settings: { ...bed.ctx.settings, transfers } } };
};
const body = (TransID: string, more = {}) => ({
  TransID,
  TransAmount: "10",
  BillRefNumber: payer.accountNumber,
  ...more,
});

describe("callbacks", () => {
  it.each(["person", "hashed", "business", "standing_order"] as const)(
    "book a payment from a %s payer, at its Nairobi time",
    async (kind) => {
      const order = { account: payer.accountNumber, amount: 12.5, payer: kind };
      const { receipt, confirmation } = await bed.sandbox.payBill(order);
      expect(await confirm(bed, confirmation)).toEqual({
        status: 200,
        ResultCode: 0,
        ResultDesc: "Success",
      });
      expect(await bed.ctx.db.transfer.findUnique({ where: { receipt } })).toMatchObject({
        status: "booked",
        amount: 1250n,
        payer: "TEST PAYER",
        paidAt: bed.ctx.now(),
      });
    },
  );

  it("take numbers for strings, nulls, an impossible time and a NUL in a name", async () => {
    const before = await credit();
    const odd = { TransAmount: 10, BillRefNumber: Number(payer.accountNumber), MSISDN: null };
    await confirm(bed, body("ZODD000001", { ...odd, TransTime: "20271399", FirstName: "A\0B" }));
    await confirm(bed, body("zodd000001"));
    expect(await credit()).toBe(before + 10);
  });

  it.each([
    { TransAmount: "-5" },
    { TransAmount: "ten" },
    { TransID: "" },
    { BusinessShortCode: "123456" },
  ])("answer, book nothing and tell the operator about %o", async (fault) => {
    const [before, flags] = [await credit(), await openFlags("")];
    expect((await confirm(bed, body("ZBAD000001", fault))).ResultCode).toBe(0);
    expect(await credit()).toBe(before);
    expect(await openFlags("")).toHaveLength(flags.length + 1);
  });

  it("need the secret and an allowed sender, and keep the secret out of the log", async () => {
    const before = await credit();
    const secret = bed.ctx.settings.transfers!.callbackSecret!;
    const wrong = await callApi(
      bed.ctx,
      {},
      `POST /v1/webhooks/paybill/${secret}0/confirmation`,
      body("ZNO0000001"),
    );
    expect(wrong.status).toBe(404);
    const strict = withTransfers({ allowedIps: ["192.0.2.0/28"] });
    const from = (address: string) =>
      confirm(strict, body("ZNO0000002"), { "x-forwarded-for": address });
    expect((await from("192.0.2.1, 198.51.100.7")).status).toBe(403);
    expect(await credit()).toBe(before);
    expect((await openFlags("transfer:sender"))[0].message).toContain("198.51.100.7");
    expect((await from("192.0.2.1")).status).toBe(200);
    bed.ctx.log.error(`POST /v1/webhooks/paybill/${secret}/confirmation failed`);
    expect(bed.logs()).not.toContain(secret);
  });

  it("accept every validation, and book nothing for it", async () => {
    const path = `/v1/webhooks/paybill/${bed.ctx.settings.transfers!.callbackSecret}/validation`;
    expect(await callApi(bed.ctx, {}, `POST ${path}`, body("ZASK000001"))).toMatchObject({
      ResultCode: "0",
    });
    const garbage = new Request(`http://localhost${path}`, { method: "POST", body: "<x>" });
    expect((await handleApi(bed.ctx, garbage)).status).toBe(200);
    expect(await bed.ctx.db.transfer.count({ where: { receipt: "ZASK000001" } })).toBe(0);
  });
});

describe("Pull", () => {
  it("finds a dropped confirmation, which then counts once", async () => {
    const before = await credit();
    const dropped = await bed.sandbox.payBill({ account: payer.accountNumber, amount: 700 });
    bed.advance(47 * HOUR_MS);
    expect(await pullTransfers(bed.ctx)).toEqual({ booked: 1, duplicate: 0, unmatched: 0 });
    expect(await pullTransfers(bed.ctx)).toEqual({ booked: 0, duplicate: 1, unmatched: 0 });
    await confirm(bed, dropped.confirmation);
    expect(await credit()).toBe(before + 700);
  });

  it.each(["rows", "pages"] as const)(
    "misses none when its offset counts %s",
    async (pullPaging) => {
      await bed.sandbox.configure({ pullPaging, pullPageSize: 3 });
      for (let count = 0; count < 10; count++) {
        await bed.sandbox.payBill({ account: "?", amount: 1 });
        bed.advance(count % 2 ? HOUR_MS : 1000);
      }
      expect(await pullTransfers(bed.ctx)).toMatchObject({ unmatched: 10 });
    },
  );

  it("flags a confirmation that it does not list, until a statement bears it out", async () => {
    await confirm(bed, body("ZFORGED001"));
    const listed = await payer.push(10);
    await pullTransfers(bed.ctx);
    expect(await openFlags("ZFORGED001")).toEqual([]);
    bed.advance(3 * HOUR_MS);
    await pullTransfers(bed.ctx);
    expect([await openFlags("ZFORGED001"), await openFlags(listed)]).toMatchObject([[{}], []]);

    const row = { receipt: "ZFORGED001", channel: "paybill", paidAt: bed.ctx.now() } as const;
    await receiveTransfers(bed.ctx, [{ ...row, amount: 100 }], "statement");
    expect(await openFlags("ZFORGED001")).toMatchObject([{ key: "transfer:amount:ZFORGED001" }]);
  });

  it("flags nothing where it has never listed a payment", async () => {
    await bed.ctx.db.darajaApp.deleteMany();
    await bed.sandbox.configure({ pullIsOn: false });
    const receipt = await payer.push(10);
    bed.advance(4 * HOUR_MS);
    await pullTransfers(bed.ctx);
    expect(await openFlags(receipt)).toEqual([]);
  });

  it("tells the operator when its last retry fails, until it works again", async () => {
    await bed.sandbox.configure({ darajaIsThrottled: true });
    await expect(pullHourly(bed.ctx, false)).rejects.toThrow("500.003.02");
    await pullHourly(bed.ctx, true);
    expect(await openFlags("daraja:pull")).toHaveLength(1);
    await bed.sandbox.configure({ darajaIsThrottled: false });
    await pullHourly(bed.ctx, true);
    expect(await openFlags("daraja:pull")).toEqual([]);
  });
});

describe("the client", () => {
  const tokens = async () => (await bed.sandbox.showPaybill()).tokensIssued;
  const together = () => Promise.all([1, 2, 3, 4].map(() => pullTransfers(bed.ctx)));

  it("shares one token, and gets one more when something else cancels it", async () => {
    const before = await tokens();
    await together();
    expect(await tokens()).toBe(before + 1);
    const { baseUrl, consumerKey, consumerSecret } = darajaOf(bed.ctx)!;
    await fetch(`${baseUrl}/oauth/v1/generate?grant_type=client_credentials`, {
      headers: { authorization: `Basic ${btoa(`${consumerKey}:${consumerSecret}`)}` },
    });
    await together();
    expect(await tokens()).toBe(before + 3);
  });

  it("names the keys when Daraja refuses them", async () => {
    const daraja = { ...darajaOf(bed.ctx)!, consumerSecret: "wrong" };
    await expect(registerPull(daraja, "254712345678", "http://localhost/x")).rejects.toThrow(
      /DARAJA_CONSUMER_SECRET.*400\.008\.01/,
    );
  });

  it("registers the addresses, and says when production already has some", async () => {
    const daraja = darajaOf(bed.ctx)!;
    await bed.sandbox.configure({ darajaRegistersOnce: true, pullIsOn: false });
    expect(await registerCallbacks(daraja, "http://localhost/a", "v2")).toBe("registered");
    expect(await registerCallbacks(daraja, "http://localhost/b", "v1")).toBe("already_registered");
    expect((await bed.sandbox.showPaybill()).confirmationUrl).toBe(
      "http://localhost/a/confirmation",
    );
    expect(await registerPull(daraja, "254712345678", "http://localhost/a")).toBe("registered");
  });
});

it("register-paybill warns, and in live mode registers nothing without --yes", async () => {
  const said: unknown[] = [];
  const admin = (settings: object, ...flags: string[]) => {
    const program = new Command();
    const ctx = { ...bed.ctx, settings: { ...bed.ctx.settings, ...settings } };
    register(program, async (action) => void said.push(await action(ctx)));
    return program.parseAsync(["register-paybill", ...flags], { from: "user" });
  };
  const address = async () => (await bed.sandbox.showPaybill()).confirmationUrl;
  await bed.sandbox.configure({ darajaRegistersOnce: false, pullIsOn: false });
  const before = await address();
  await expect(admin({ mode: "live" })).rejects.toThrow(/takes these addresses once[^]*--yes/);
  await expect(admin({ appUrl: "http://mpesa.localhost" })).rejects.toThrow("Change APP_URL");
  expect(await address()).toBe(before);

  await admin({ mode: "live" }, "--yes", "--phone", "0712 345 678");
  const { appUrl, transfers } = bed.ctx.settings;
  expect(await address()).toBe(
    `${appUrl}/v1/webhooks/paybill/${transfers!.callbackSecret}/confirmation`,
  );
  expect(said).toEqual([expect.stringMatching(/once[^]*Pull is on/)]);
  expect(said[0]).not.toContain(transfers!.callbackSecret);
});

it("a seller without the settings meets none of it", async () => {
  const off = withTransfers(null);
  const other = await billPayer(off);
  const purchase = bill("purchase", "core", 10);
  expect((await other.send("GET", "paybill")).status).toBe(404);
  expect((await other.send("POST", "checkout", { ...purchase, method: "transfer" })).status).toBe(
    400,
  );
  expect((await confirm(off, body("ZOFF000001"))).status).toBe(404);
  expect(await pullTransfers(off.ctx)).toBeNull();
  await other.pay({ ...purchase, ...BY_CARD });
  const link = (await other.send("POST", "pay-links")).data.url.split("/pay/")[1];
  expect((await callApi(off.ctx, {}, `GET /v1/pay-links/${link}`)).data.payTo).toBeNull();
});
