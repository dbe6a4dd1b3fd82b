import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { pruneExpired } from "@/lib/jobs/retention/prune";
import { closeAudited } from "@/test/support/close-audited";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import {
  bill,
  billPayer,
  type BillPayer,
  BY_CARD,
  BY_MPESA,
  RENEWAL,
} from "@/test/support/bill-payer";
import { eat } from "@/test/support/payer";
import { callApi } from "../support/call-api";

let bed: TestBed;
let payer: BillPayer;
beforeAll(async () => {
  bed = await createTestBed();
});
beforeEach(async () => {
  payer = await billPayer(bed);
});
afterAll(() => closeAudited(bed));
const CORE_10 = bill("purchase", "core", 10);

let token: string;
const open = () => callApi(bed.ctx, {}, `GET /v1/pay-links/${token}`);
const checkOut = (body: object) =>
  callApi(bed.ctx, {}, `POST /v1/pay-links/${token}/checkout`, body);

beforeEach(async () => {
  await payer.pay({ ...CORE_10, ...BY_CARD });
  await payer.topUp(400);
  bed.setNow(eat("2027-04-25 09:00"));
  const { data } = await payer.send("POST", "pay-links");
  expect(data.expiresAt).toBe(eat("2027-05-25 09:00"));
  token = data.url.split("/pay/")[1];
});

it("shows the bill and the two names, and nothing about members or methods", async () => {
  const { data } = await open();
  expect(data).toMatchObject({
    organization: "Test Organization",
    amountDue: 600,
    dueAt: eat("2027-05-01 09:00"),
  });
  expect(JSON.stringify(data)).not.toMatch(/@|4081|org_|sub_|pm_/);
});

it.each([BY_MPESA, { ...BY_CARD }])(
  "pays by $method, saves nothing, and is then spent",
  async (way) => {
    const { reference } = await checkOut(way);
    expect(await payer.asked(reference)).toBe(600);
    await payer.complete(reference, { card: "5192602720584796" });
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 0,
    });
    expect(await payer.read("methods")).toHaveLength(1);
    expect(await open()).toMatchObject({ status: 410, code: "pay_link_paid" });
    expect(await checkOut(way)).toMatchObject({ status: 410 });
    expect((await callApi(bed.ctx, {}, `GET /v1/pay-link-payments/${reference}`)).data.status).toBe(
      "paid",
    );
  },
);

it("gives neither the gateway nor the log its token, nor the hosted page a member's address", async () => {
  const { reference } = await checkOut(BY_CARD);
  const { redirectUrl: returnUrl } = await bed.sandbox.payCheckout({ checkout: reference });
  const atGateway = JSON.stringify([returnUrl, await bed.sandbox.listTransactions({ reference })]);
  expect(returnUrl).toContain("/pay/done?");
  expect(atGateway + bed.logs()).not.toContain(token);
  expect(atGateway).not.toContain(payer.email);
});

it("reaches no saved method, and no payment that it did not start", async () => {
  const [{ id }] = await payer.read("methods");
  expect(await checkOut({ method: "saved_method", paymentMethodId: id })).toMatchObject({
    status: 400,
  });
  const own = await payer.start({ ...RENEWAL, ...BY_MPESA });
  expect((await open()).data.paymentUnderWay).toBe(true);
  expect(await checkOut({ ...BY_MPESA, replaces: own })).toMatchObject({ status: 400 });
  expect(await callApi(bed.ctx, {}, `GET /v1/pay-link-payments/${own}`)).toMatchObject({
    status: 404,
  });
});

it("never lifts a cancellation", async () => {
  const { reference } = await checkOut(BY_CARD);
  await payer.send("POST", "cancel");
  await payer.complete(reference);
  expect(await payer.subscription()).toMatchObject({
    cancelAtPeriodEnd: true,
    creditBalance: 1000,
    paidThrough: eat("2027-05-01 09:00"),
  });
});

it("restores a suspended subscription from the day that it is paid", async () => {
  await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
  await payer.liveUntil("2027-05-20 10:00");
  expect((await payer.subscription()).status).toBe("suspended");
  await payer.complete((await checkOut(BY_MPESA)).reference);
  expect(await payer.subscription()).toMatchObject({
    status: "active",
    paidThrough: eat("2027-06-20 10:00"),
  });
});

describe("stops working", () => {
  it.each([
    ["when it is revoked", () => payer.send("DELETE", "pay-links")],
    ["when the subscription is cancelled", () => payer.send("POST", "cancel")],
    [
      "for good, though the cancellation is lifted",
      () => payer.send("POST", "cancel").then(() => payer.send("POST", "resume")),
    ],
    ["after 30 days", () => bed.setNow(eat("2027-05-25 09:00"))],
  ])("%s", async (_, spend) => {
    await spend();
    for (const reply of [await open(), await checkOut(BY_MPESA)]) {
      expect(reply).toMatchObject({ status: 410, code: "pay_link_expired" });
    }
  });

  it("and is forgotten 90 days after it expired", async () => {
    for (const [day, status] of [
      ["22", 410],
      ["24", 404],
    ]) {
      bed.setNow(eat(`2027-08-${day} 09:00`));
      await pruneExpired(bed.ctx);
      expect((await open()).status).toBe(status);
    }
  });

  it("when part of it is missing, but not for a full stop after it", async () => {
    token += ".";
    expect((await open()).status).toBe(200);
    token = token.slice(0, -2);
    expect((await open()).status).toBe(404);
  });
});
