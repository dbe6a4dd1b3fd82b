import { afterAll, beforeAll, expect, test } from "vitest";
import { bill, billPayer, type BillPayer, BY_CARD, BY_MPESA } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator } from "@/test/support/operator";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => closeAudited(bed));

const act = (payer: BillPayer, action: string, amount: number) =>
  callOperator(bed, `POST /organizations/${payer.organizationId}/${action}`, { amount });
const grant = async (payer: BillPayer, amount: number) =>
  expect((await act(payer, "credit", amount)).status).toBe(200);
const takeBack = (payer: BillPayer, amount: number) => act(payer, "credit/take-back", amount);

/** Core costs KES 100 a seat. */
const buy = (payer: BillPayer, seats: number) =>
  payer.pay({ ...bill("purchase", "core", seats), ...BY_CARD });

async function refund(reference: string, amount: number) {
  const reply = await callOperator(bed, `POST /payments/${reference}/refunds`, { amount });
  expect(reply.status, reply.error).toBe(200);
}

/** A shilling more than `most` is refused, and taking `most` leaves the payer `kept`. */
async function expectLimit(payer: BillPayer, most: number, kept: number) {
  const refused = await takeBack(payer, most + 1);
  expect(refused.status).toBe(400);
  expect(refused.details.amount).toMatch(
    new RegExp(most ? `^At most KES\\s${most} can` : "^Nothing can"),
  );
  if (most) expect((await takeBack(payer, most)).status).toBe(200);
  expect((await payer.subscription()).creditBalance).toBe(kept);
}

test("a top-up does not bring back a grant that was spent", async () => {
  const payer = await billPayer(bed);
  await grant(payer, 500);
  await buy(payer, 5);
  await payer.topUp(1000);
  await expectLimit(payer, 0, 1000);

  await grant(payer, 200);
  await expectLimit(payer, 200, 1000);
});

test("a bill spends granted credit before an older top-up", async () => {
  const payer = await billPayer(bed);
  await payer.topUp(1000);
  await grant(payer, 500);
  await buy(payer, 3);
  await expectLimit(payer, 200, 1000);
  await expectLimit(payer, 0, 1000);
});

test("a bill spends nothing of a later grant", async () => {
  const payer = await billPayer(bed);
  await payer.topUp(1000);
  await grant(payer, 100);
  await buy(payer, 4);
  await grant(payer, 500);
  await expectLimit(payer, 500, 700);
});

test("refunding a top-up leaves the grant whole", async () => {
  const payer = await billPayer(bed);
  await grant(payer, 500);
  await refund(await payer.topUp(1000), 600);
  await expectLimit(payer, 500, 400);
});

test("a refund that reaches into a grant uses that much of it up", async () => {
  const payer = await billPayer(bed);
  const spent = await payer.topUp(300);
  await buy(payer, 3);
  await grant(payer, 500);
  await refund(spent, 300);
  await payer.topUp(1000);
  await expectLimit(payer, 200, 1000);
});

test("granted credit that an open prompt has reserved cannot be taken", async () => {
  const payer = await billPayer(bed);
  await grant(payer, 500);
  const prompt = await payer.start({ ...bill("purchase", "core", 10), ...BY_MPESA });
  await payer.topUp(300);
  expect((await takeBack(payer, 1)).details?.amount).toMatch(/^Nothing can.*reserved KES\s500/);
  await payer.complete(prompt);
  await expectLimit(payer, 0, 300);
});
