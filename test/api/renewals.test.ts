import { describe, expect, it } from "vitest";
import { sharedApp } from "@/test/support/app";
import {
  cardSubscriber,
  eat,
  mpesaSubscriber,
  newPayer,
  target,
  terms,
} from "@/test/support/payer";

const app = sharedApp();
const CORE = terms("core", 10);
const topUp = (amount) => ({ amount, metadata: { type: "credit_topup" } });
const may = (...times) => times.map((time) => eat(`2027-05-${time}`));
const renewals = async (payer) =>
  (await payer.payments()).filter(({ purpose }) => purpose === "renewal");
const triedAt = async (payer) => (await renewals(payer)).map(({ createdAt }) => createdAt);

async function pastDue(metadata = CORE) {
  const payer = await cardSubscriber(app, metadata);
  await payer.card("decline");
  expect(await payer.clock("2027-05-01 12:00")).toMatchObject({
    status: "past_due",
    hasAccess: true,
  });
  return payer;
}

describe("a card renewal", () => {
  it("is charged at paidThrough, and not a minute before", async () => {
    const payer = await cardSubscriber(app);
    await payer.clock("2027-05-01 08:59");
    expect(await payer.charged()).toEqual([1000]);
    expect(await payer.clock("2027-05-01 09:00")).toMatchObject({
      currentPeriodStart: eat("2027-05-01 09:00"),
      paidThrough: eat("2027-06-01 09:00"),
    });
    expect(await payer.charged()).toEqual([1000, 1000]);
    expect(await payer.mails()).toEqual(["receipt", "receipt"]);
  });

  it("spends credit only if the whole renewal is paid", async () => {
    const payer = await cardSubscriber(app);
    await payer.payByMpesa(topUp(400));
    await payer.card("decline");
    expect(await payer.clock("2027-05-01 09:00")).toMatchObject({
      status: "past_due",
      creditBalance: 400,
    });
    await payer.card("succeed");
    expect(await payer.clock("2027-05-02 09:00")).toMatchObject({
      status: "active",
      creditBalance: 0,
    });
    expect(await payer.charged()).toEqual([1000, 400, 600]);
  });

  it("that is always declined is tried five times, then suspended, then ended", async () => {
    const payer = await pastDue();
    expect(await payer.clock("2027-05-08 08:59")).toMatchObject({
      status: "past_due",
      graceEndsAt: eat("2027-05-08 09:00"),
    });
    expect(await payer.clock("2027-05-08 09:00")).toMatchObject({
      status: "suspended",
      hasAccess: false,
      plan: "core",
    });
    expect((await payer.clock("2027-06-07 08:59")).status).toBe("suspended");
    expect(await payer.clock("2027-06-07 09:00")).toMatchObject({
      status: "cancelled",
      plan: "free",
    });

    expect(await triedAt(payer)).toEqual(
      may("01 09:00", "02 09:00", "04 09:00", "06 09:00", "08 09:00"),
    );
    expect(await payer.events()).not.toContain("subscription.renewed");
    expect(await payer.mails()).toEqual([
      "ended",
      "receipt",
      ...Array(4).fill("renewal_unpaid"),
      "suspended",
    ]);
  });

  it("is not retried after a hard decline", async () => {
    const payer = await cardSubscriber(app);
    await payer.card("decline", "pickup_stolen_card");
    expect(await payer.clock("2027-05-07 09:00")).toMatchObject({
      status: "past_due",
      nextTryAt: null,
    });
    expect((await payer.clock("2027-05-08 09:00")).status).toBe("suspended");
    expect(await triedAt(payer)).toEqual(may("01 09:00"));
  });

  it("keeps access and starts no other charge while one is unresolved", async () => {
    const payer = await cardSubscriber(app);
    await payer.card("pending");
    const { hasAccess, openPayments } = await payer.clock("2027-05-20 09:00");
    expect(hasAccess).toBe(true);
    expect(await payer.transactions("saved_card")).toMatchObject([{ reference: openPayments[0] }]);
  });

  it("costs no try when the gateway throttles it", async () => {
    const payer = await cardSubscriber(app);
    await payer.fault({
      kind: "throttle",
      seconds: 1,
      operation: "charge_authorization",
      times: 1,
    });
    await payer.clock("2027-05-01 09:00");
    await expect
      .poll(async () => (await payer.subscription()).paidThrough)
      .toBe(eat("2027-06-01 09:00"));
    expect(await renewals(payer)).toMatchObject([{ status: "paid" }]);
    expect(await payer.events()).not.toContain("subscription.past_due");
  });

  it("is announced three times when the card will have expired", async () => {
    const payer = await newPayer(app, "2047-04-01 09:00");
    await payer.payByCard({ metadata: CORE }, { expMonth: 4, expYear: 2047 });
    expect((await payer.clock("2047-04-30 12:00")).nextCharge.needsAction).toBe("card_expiring");
    expect(await payer.mails()).toEqual(["receipt", ...Array(3).fill("renewal_reminder")]);
  });

  it("goes to the chosen method, else to the one that last paid for the subscription", async () => {
    const payer = await cardSubscriber(app);
    const method = async () => (await payer.subscription()).nextCharge.methodLabel;
    await payer.payByMpesa({ amount: 5 });
    expect(await method()).toBe("Visa ending 4081");
    await payer.payByMpesa({ metadata: CORE });
    expect(await method()).toBe("M-Pesa 0712 345 678");
    await payer.post(`methods/${payer.cardId}/default`);
    await payer.payByMpesa({ metadata: CORE });
    expect(await method()).toBe("Visa ending 4081");
  });
});

describe("a past-due subscription", () => {
  it("paid by M-Pesa keeps its dates, and the card is not retried", async () => {
    const payer = await pastDue();
    await payer.card("succeed");
    await payer.payByMpesa({ metadata: CORE });
    expect(await payer.clock("2027-05-10 09:00")).toMatchObject({
      status: "active",
      currentPeriodStart: eat("2027-05-01 09:00"),
      paidThrough: eat("2027-06-01 09:00"),
    });
    expect(await payer.transactions("saved_card")).toMatchObject([{ paid: false }]);
  });

  it("is paid at once by a top-up that covers it", async () => {
    const payer = await pastDue();
    await payer.payByMpesa(topUp(600));
    expect((await payer.subscription()).status).toBe("past_due");
    await payer.payByMpesa(topUp(600));
    expect(await payer.subscription()).toMatchObject({
      status: "active",
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 200,
    });
  });

  it("cannot be changed, but other terms start a new period with the grace days forgiven", async () => {
    const payer = await pastDue();
    expect(await payer.post("upgrade", target("core", 5))).toMatchObject({
      status: 409,
      body: { code: "subscription_past_due" },
    });
    await payer.payByMpesa({ metadata: terms("core", 5) });
    expect(await payer.subscription()).toMatchObject({
      seats: 5,
      paidThrough: eat("2027-06-01 12:00"),
      creditBalance: 0,
    });
  });

  it("ends at once when cancelled, and is not charged again", async () => {
    const payer = await pastDue();
    await payer.card("succeed");
    const first = await payer.post("cancel");
    expect(await payer.post("cancel")).toMatchObject({ status: 200, text: first.text });
    expect(await payer.subscription()).toMatchObject({ status: "cancelled", hasAccess: false });
    await payer.clock("2027-07-01 09:00");
    expect(await payer.charged()).toEqual([1000]);
  });

  it.each(["2027-05-20", "2027-08-20"])(
    "paid on %s, after lapsing, is one charge for a period from then",
    async (day) => {
      const payer = await pastDue();
      await payer.clock(`${day} 10:00`);
      await payer.payByMpesa({ metadata: CORE });
      expect(await payer.subscription()).toMatchObject({
        status: "active",
        currentPeriodStart: eat(`${day} 10:00`),
      });
      expect(await payer.charged()).toEqual([1000, 1000]);
    },
  );
});

describe("an M-Pesa renewal", () => {
  it.each([
    ["09:00", ["01 09:00", "02 09:00", "04 09:00", "06 09:00", "08 09:00"]],
    ["02:30", ["01 08:00", "02 08:00", "04 08:00", "06 08:00", "08 08:00"]],
    ["18:00", ["02 08:00", "04 08:00", "06 08:00", "08 08:00"]],
  ])("due at %s prompts in the daytime only", async (due, prompts) => {
    const payer = await mpesaSubscriber(app, `2027-04-01 ${due}`);
    for (const time of prompts) {
      const { status } = await payer.clock(`2027-05-${time}`);
      expect(status).toBe(time === prompts[0] ? "active" : "past_due");
      await payer.answerPrompt("decline");
    }
    expect((await payer.clock("2027-05-08 18:00")).status).toBe("suspended");
    expect(await triedAt(payer)).toEqual(may(...prompts));
  });

  it("sends no prompt when prompts are off", async () => {
    const payer = await mpesaSubscriber(app);
    await payer.api.send("PATCH", "/v1/billing/preferences", { promptsEnabled: false });
    expect((await payer.clock("2027-05-09 09:00")).status).toBe("suspended");
    expect(await renewals(payer)).toEqual([]);
  });

  it("approved after the period was paid another way goes to credit", async () => {
    const payer = await mpesaSubscriber(app);
    await payer.clock("2027-05-01 09:00");
    await payer.payByCard({ metadata: CORE });
    await payer.answerPrompt("approve");
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 1000,
    });
    expect(await payer.mails()).toContain("payment_credited");
  });

  it("that the clock leaves unanswered is suspended on time", async () => {
    const payer = await mpesaSubscriber(app);
    expect(await payer.clock("2027-05-20 09:00")).toMatchObject({
      status: "suspended",
      endsAt: eat("2027-06-07 09:00"),
    });
  });
});

describe("cancelling", () => {
  it("ends it at paidThrough, keeps credit and history, and it can be bought again", async () => {
    const payer = await cardSubscriber(app);
    await payer.payByMpesa(topUp(5000));
    await payer.post("cancel");
    expect((await payer.clock("2027-05-01 08:59")).hasAccess).toBe(true);
    expect(await payer.clock("2027-05-01 09:00")).toMatchObject({
      plan: "free",
      status: "cancelled",
      creditBalance: 5000,
    });
    expect((await payer.post("resume")).status).toBe(404);

    await payer.clock("2027-06-15 09:00");
    await payer.post("pay", { method: "credit", metadata: terms("growth", 20) });
    expect(await payer.subscription()).toMatchObject({
      plan: "growth",
      paidThrough: eat("2027-07-15 09:00"),
      creditBalance: 2000,
    });
    expect(await payer.payments()).toHaveLength(3);
  });

  it("can be undone", async () => {
    const payer = await cardSubscriber(app);
    await payer.post("cancel");
    await payer.post("resume");
    expect((await payer.clock("2027-05-01 09:00")).paidThrough).toBe(eat("2027-06-01 09:00"));
  });
});

describe("the operator", () => {
  const trial = (payer) =>
    app.admin("trial", payer.organizationId, "--plan", "core", "--seats", "10", "--days", "14");

  it("grants a trial, on which a change is free and whose end is a renewal", async () => {
    const payer = await newPayer(app, "2027-04-01 09:00");
    await payer.payByMpesa(topUp(3000));
    expect((await trial(payer)).code).toBe(0);
    await payer.post("upgrade", target("scale", 100, "yearly"));
    await payer.post("upgrade", target("growth", 20));
    expect(await payer.subscription()).toMatchObject({
      status: "trial",
      hasAccess: true,
      trialEnd: eat("2027-04-15 09:00"),
      creditBalance: 3000,
    });
    expect(await payer.clock("2027-04-15 09:00")).toMatchObject({
      status: "active",
      plan: "growth",
      paidThrough: eat("2027-05-15 09:00"),
      creditBalance: 0,
    });
  });

  it("grants a trial, whose days a purchase neither ends nor credits", async () => {
    const payer = await newPayer(app, "2027-04-01 09:00");
    await trial(payer);
    await payer.clock("2027-04-03 09:00");
    await payer.payByMpesa({ metadata: CORE });
    expect(await payer.subscription()).toMatchObject({
      status: "active",
      paidThrough: eat("2027-05-15 09:00"),
      creditBalance: 0,
    });
  });

  it("suspends an organization, and the time without access is not billed", async () => {
    const payer = await cardSubscriber(app);
    await app.admin("suspend", payer.organizationId);
    expect(await payer.clock("2027-05-04 12:00")).toMatchObject({
      status: "suspended",
      hasAccess: false,
    });
    expect((await payer.post("pay", { method: "card", metadata: CORE })).status).toBe(409);
    expect((await payer.post("upgrade", target("core", 5))).status).toBe(409);
    expect(await payer.charged()).toEqual([1000]);

    await app.admin("unsuspend", payer.organizationId);
    await expect
      .poll(async () => (await payer.subscription()).paidThrough)
      .toBe(eat("2027-06-04 12:00"));
    expect(await payer.charged()).toEqual([1000, 1000]);
  });

  it("suspends an organization, which outlasts cancelling, and money in flight goes to credit", async () => {
    const payer = await cardSubscriber(app);
    const { reference } = (await payer.post("pay", { method: "card", metadata: CORE })).body;
    await app.admin("suspend", payer.organizationId);
    await payer.post("cancel");
    await payer.clock("2027-06-01 09:00");
    await app.sandbox.payCheckout({ checkout: reference });
    await payer.reaches(reference, "paid");
    expect(await payer.subscription()).toMatchObject({
      status: "cancelled",
      onHold: true,
      creditBalance: 1000,
    });
    expect((await payer.post("pay", { method: "credit", metadata: CORE })).status).toBe(409);
  });
});

it("the test clock goes anywhere until the first payment, and then only forward", async () => {
  const payer = await newPayer(app, "2040-01-01 00:00");
  await payer.clock("2020-01-01 00:00");
  await payer.payByMpesa({ amount: 5 });
  for (const now of [
    eat("2019-12-31 23:59"),
    "tomorrow",
    "2020-02-30T00:00:00Z",
    "9999-01-01T00:00:00Z",
  ]) {
    expect(await payer.post("test-clock", { now })).toMatchObject({
      status: 400,
      body: { details: { now: expect.any(String) } },
    });
  }
  expect((await payer.subscription()).now).toBe(eat("2020-01-01 00:00"));
});
