import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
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
const MASTERCARD = { card: "5192602720584796" };
const methods = async () =>
  (await payer.read("methods")).map(
    ({ last4, phone, isDefault }) => `${last4 ?? phone}${isDefault ? " default" : ""}`,
  );
const lastPayment = async () => (await payer.read("payments"))[0];

describe("adding", () => {
  it("a card costs 3, which is kept as credit", async () => {
    const reference = await payer.complete(await payer.start(BY_CARD, "methods"));
    expect(await payer.asked(reference)).toBe(3);
    expect((await payer.subscription()).creditBalance).toBe(3);
    expect(await methods()).toEqual(["4081 default"]);
  });

  it("a number costs nothing, and moves the default only when asked to", async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD });
    const added = await payer.send("POST", "methods", { ...BY_MPESA, phone: "+254 712-345-678" });
    expect(added.data).toMatchObject({ phone: "254712345678", isDefault: false });
    await payer.send("POST", "methods", { ...BY_MPESA, makeDefault: true });
    expect(await methods()).toEqual(["4081", "254712345678 default"]);
    expect(await payer.read("payments")).toHaveLength(1);
  });

  it("a second method does not take the default from the first", async () => {
    await payer.complete(await payer.start(BY_CARD, "methods"));
    await payer.send("POST", "methods", BY_MPESA);
    expect(await methods()).toEqual(["4081 default", "254712345678"]);
  });

  it("a card in place of another removes that one only once the new one has paid", async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD });
    const [{ id }] = await payer.read("methods");
    const reference = await payer.start({ ...BY_CARD, replaces: id }, "methods");
    expect(await methods()).toEqual(["4081 default"]);
    await payer.complete(reference, MASTERCARD);
    expect(await methods()).toEqual(["4796 default"]);
  });

  it("is refused in pesos, and for another carrier's number", async () => {
    expect(await payer.send("POST", "methods", { ...BY_MPESA, phone: "0733000111" })).toMatchObject(
      { code: "unsupported_carrier" },
    );
    payer = await billPayer(bed, { currency: "PHP" });
    expect(await payer.send("POST", "methods", BY_CARD)).toMatchObject({
      status: 400,
      code: "wrong_gateway",
    });
  });
});

describe("renewals go to another saved card", () => {
  it("that paid by hand, once the chosen one has expired", async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD, makeDefault: true }, { expMonth: 4, expYear: 2027 });
    await payer.liveUntil("2027-05-01 12:00");
    expect((await payer.subscription()).status).toBe("past_due");
    await payer.pay({ ...RENEWAL, ...BY_CARD }, MASTERCARD);
    await payer.liveUntil("2027-06-01 09:00");
    expect(await lastPayment()).toMatchObject({ status: "paid", method: "Mastercard ending 4796" });
    expect((await payer.read("methods"))[0].problem.reason).toMatch(/expired/);
  });

  it("when the default is removed, and the reply and a mail say so", async () => {
    await payer.topUp(10, MASTERCARD);
    await payer.pay({ ...CORE_10, ...BY_CARD });
    const { id } = (await payer.read("methods")).find(({ isDefault }) => isDefault);
    expect((await payer.send("DELETE", `methods/${id}`)).message).toContain(
      "Renewals now go to Mastercard ending 4796",
    );
    expect(await payer.notices("renewal_ahead")).toMatchObject([{ cause: "method" }]);
    await payer.liveUntil("2027-05-01 09:00");
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
  });

  it("when the default will have expired, with a mail a week before", async () => {
    await payer.pay({ ...CORE_10, ...BY_CARD }, { expMonth: 4, expYear: 2027 });
    await payer.topUp(10, MASTERCARD);
    expect((await payer.subscription()).nextCharge).toMatchObject({
      methodLabel: "Mastercard ending 4796",
      needsAction: null,
    });
    await payer.liveUntil("2027-05-01 09:00");
    expect(await payer.notices("renewal_ahead")).toMatchObject([{ cause: "method" }]);
    expect(await lastPayment()).toMatchObject({
      status: "paid",
      amount: 990,
      method: "Mastercard ending 4796",
    });
  });
});

it("shows which card is failing and why, until it pays", async () => {
  await payer.pay({ ...CORE_10, ...BY_CARD });
  await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
  await payer.liveUntil("2027-05-01 09:00");
  const { failureReason } = await lastPayment();
  expect((await payer.read("methods"))[0].problem).toEqual({
    cause: "failing",
    reason: failureReason,
  });
  expect((await payer.subscription()).nextCharge.failureReason).toBe(failureReason);
  await bed.sandbox.setCard({ email: payer.email, behavior: "succeed" });
  await payer.liveUntil("2027-05-02 09:00");
  expect((await payer.read("methods"))[0].problem).toBeNull();
});
