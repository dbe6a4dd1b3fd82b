import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { resolveFlag } from "@/lib/platform/flags";
import { paymentReport } from "@/lib/reports/history/look-up";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, PHONE, terms } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const may = (day, time = "09:00") => eat(`2027-05-${String(day).padStart(2, "0")} ${time}`);

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;

beforeAll(async () => void (bed = await createTestBed()));
beforeEach(async () => {
  bed.setNow(eat("2027-04-01 09:00"));
  await mend();
  await bed.ctx.db.flag.deleteMany();
  await bed.ctx.db.gatewayPace.deleteMany();
});
afterAll(() => closeAudited(bed));

const mend = () => bed.sandbox.clearFaults({});
const refuseMerchant = (rest = {}) => bed.sandbox.addFault({ kind: "refuse_merchant", ...rest });
const openFlags = async () =>
  (await bed.ctx.db.flag.findMany({ where: { resolvedAt: null } })).map(({ message }) => message);

/** The demands and suspension notices that have been queued for the payer. */
async function demands() {
  const { rows } = await bed.ctx.pool.query(
    `SELECT payload -> 'notice' ->> 'kind' AS kind FROM graphile_worker._private_jobs
     WHERE payload ->> 'organizationId' = $1 ORDER BY id`,
    [payer.organizationId],
  );
  return rows.map(({ kind }) => kind).filter((kind) => /^(renewal_unpaid|suspended)$/.test(kind));
}

/** The worker's part at one time: the step that is due, and the checks on what it sent. */
async function workAt(time) {
  bed.setNow(time);
  await payer.catchUp();
  for (const reference of (await payer.subscription()).openPayments) {
    for (const wait of [MINUTE, 5 * MINUTE]) {
      bed.advance(wait);
      await reconcile(bed.ctx, reference);
    }
  }
}

async function workOn(days) {
  for (const day of days) await workAt(may(day));
}

async function subscribeByCard() {
  payer = await bedPayer(bed);
  await payer.subscribe();
}

async function subscribeByPhone() {
  payer = await bedPayer(bed);
  await bed.sandbox.addFault({ kind: "instant_success", times: 1 });
  const purchase = { method: "mobile_money", phone: PHONE, metadata: terms("core", 10) };
  await reconcile(bed.ctx, (await payer.call("pay", purchase)).reference);
}

const payAtCheckout = (bill = { for: "renewal" }) =>
  payer.call("checkout", { ...bill, method: "card" });

async function subscribeByCheckout(currency) {
  payer = await bedPayer(bed, { currency });
  const plan = currency === "PHP" ? "pro" : "core";
  const bill = { for: "purchase", plan, seats: 10, billingCycle: "monthly" };
  const { reference, checkoutUrl } = await payAtCheckout(bill);
  await bed.sandbox.payCheckout({ checkout: checkoutUrl, reusable: false });
  await reconcile(bed.ctx, reference);
}

const validation = { kind: "error", status: 400, type: "validation_error" };

describe.each([
  ["a deactivated account", { kind: "refuse_merchant" }, "Integration has been deactivated"],
  ["a bad key", { kind: "refuse_merchant", reason: "bad_key" }, "Invalid key"],
  ["a currency that is off", { kind: "refuse_merchant", reason: "currency" }, "not supported"],
  ["a refusal never seen before", { ...validation, message: "On review" }, "On review"],
  ["an outage", { kind: "error", status: 503 }, "HTTP 503"],
])("%s", (_, fault, reason) => {
  it.each([
    ["card", subscribeByCard],
    ["M-Pesa", subscribeByPhone],
  ])("costs a payer by %s no try and no access, and is flagged at once", async (_, subscribe) => {
    await subscribe();
    await bed.sandbox.addFault(fault);
    bed.setNow(may(1));
    await payer.catchUp();
    expect(await openFlags()).toEqual([expect.stringContaining(reason)]);

    await workOn([2, 4, 6, 8, 9, 12]);
    expect(await payer.subscription()).toMatchObject({ status: "active", hasAccess: true });
    expect(await demands()).toEqual([]);

    await mend();
    await bed.sandbox.addFault({ kind: "instant_success", times: 1 });
    await workAt(may(12, "10:00"));
    await workAt(may(12, "11:00"));
    const paid = (await bed.sandbox.listTransactions({ email: payer.email })).filter((t) => t.paid);
    expect(paid).toHaveLength(2);
  });
});

describe("grace", () => {
  it("is given back to the day, and a card still gets its five tries", async () => {
    await subscribeByCard();
    await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    await workOn([1, 2]);
    await refuseMerchant();
    await workOn([4, 6, 8, 13]);
    await mend();
    // The third try, due on the 4th, is ten days late. So are the rest, and the end of access.
    await workOn([14]);
    expect(await payer.subscription()).toMatchObject({
      status: "past_due",
      nextTryAt: may(16),
      graceEndsAt: may(18),
    });
    await workOn([16, 17]);
    expect((await payer.subscription()).hasAccess).toBe(true);
    await workOn([18]);
    expect((await payer.subscription()).status).toBe("suspended");
    expect(await payer.cardCharges()).toHaveLength(5);
    expect(await demands()).toEqual([...Array(4).fill("renewal_unpaid"), "suspended"]);
  });

  it("moves no billing date, and none of the next month's tries", async () => {
    await subscribeByCard();
    await refuseMerchant();
    await workOn([1, 3]);
    await mend();
    await workOn([4]);
    expect((await payer.subscription()).paidThrough).toBe(eat("2027-06-01 09:00"));
    await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    await workAt(eat("2027-06-01 09:00"));
    expect((await payer.subscription()).graceEndsAt).toBe(eat("2027-06-08 09:00"));
  });

  it("is not moved by trouble of a few minutes", async () => {
    await subscribeByCard();
    await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    await refuseMerchant({ times: 1 });
    await workAt(may(1));
    await workAt(may(1, "09:10"));
    expect((await payer.subscription()).graceEndsAt).toBe(may(8));
  });

  it("is not stretched by a refusal that is about the payer", async () => {
    await subscribeByCard();
    await bed.sandbox.setCard({ email: payer.email, behavior: "too_many_failures" });
    await workOn([1, 2, 4, 6, 8]);
    expect((await payer.subscription()).status).toBe("suspended");
    expect(await openFlags()).toEqual([]);
  });
});

describe("an M-Pesa outage behind a Paystack that works", () => {
  const failPromptAt = async (time, reason) => {
    bed.setNow(time);
    await payer.catchUp();
    const [reference] = (await payer.subscription()).openPayments;
    await bed.sandbox.declinePrompt({ reference, reason });
    await reconcile(bed.ctx, reference);
    return reference;
  };

  it("costs no try, and the first real failure has all seven days after it", async () => {
    await subscribeByPhone();
    for (const day of [1, 2, 3]) await failPromptAt(may(day), "mpesa_down");
    expect(await openFlags()).toEqual([
      "M-Pesa prompts fail at Paystack. The service is temporarily unavailable",
    ]);
    expect((await payer.subscription()).status).toBe("active");
    expect(await demands()).toEqual([]);

    await failPromptAt(may(4), "cancelled");
    expect(await payer.subscription()).toMatchObject({ nextTryAt: may(5), graceEndsAt: may(11) });
    expect(await demands()).toEqual(["renewal_unpaid"]);
  });

  it("has the next prompt wait three hours", async () => {
    await subscribeByPhone();
    await failPromptAt(may(1), "mpesa_down");
    const { rows } = await bed.ctx.pool.query(
      "SELECT run_at FROM graphile_worker.jobs WHERE key = $1",
      [`advance_subscription:${payer.organizationId}`],
    );
    expect(rows[0].run_at - bed.ctx.now()).toBe(3 * HOUR);
  });

  it("keeps the gateway's words from the payer, and for the operator", async () => {
    await subscribeByPhone();
    const reference = await failPromptAt(may(1), "wrong_pin");
    const { data } = await payer.call(`payments/${reference}`);
    expect(data.failureReason).toBe("The PIN was wrong. Try again with the right PIN.");
    expect(JSON.stringify(data)).not.toContain("initiator");
    expect(JSON.stringify(await paymentReport(bed.ctx, reference))).toContain("initiator");
  });
});

describe.each([
  ["PHP", "create_checkout", "PY0019"],
  ["KES", "initialize", "Integration has been deactivated"],
])("a %s payer with nothing saved", (currency, operation, reason) => {
  beforeEach(() => subscribeByCheckout(currency));

  it("is not asked to pay while the gateway is down, and gets all their grace after", async () => {
    await refuseMerchant();
    await workOn([1]);
    expect(await openFlags()).toEqual([expect.stringContaining(reason)]);
    await workOn([2, 4]);
    expect(await demands()).toEqual([]);
    await mend();
    await workOn([5]);
    expect(await demands()).toEqual(["renewal_unpaid"]);
    expect(await payer.subscription()).toMatchObject({ status: "past_due", graceEndsAt: may(12) });
  });

  it("gets back the days from a checkout that would not open", async () => {
    await workOn([1, 2]);
    await refuseMerchant({ operation });
    bed.setNow(may(3));
    const refusal = await payAtCheckout();
    expect(refusal).toMatchObject({ status: 502, code: "gateway_error" });
    expect(refusal.error).not.toContain(reason);
    expect(await openFlags()).toEqual([expect.stringContaining(reason)]);

    await workOn([4, 8, 12]);
    expect(await demands()).toHaveLength(2);
    await mend();
    await workOn([13]);
    expect((await payer.subscription()).graceEndsAt).toBe(may(18));
  });

  it("is not suspended while checkouts fail, though nobody tried one", async () => {
    await workOn([1, 2, 4, 6]);
    await refuseMerchant({ operation });
    await workOn([8, 10]);
    expect((await payer.subscription()).hasAccess).toBe(true);
    expect(await openFlags()).toEqual([expect.stringContaining(reason)]);

    await mend();
    await workOn([11]);
    expect(await payer.subscription()).toMatchObject({ hasAccess: true, graceEndsAt: may(13) });
    expect(await demands()).toHaveLength(5);
    await workOn([13]);
    expect((await payer.subscription()).status).toBe("suspended");
  });

  it("is suspended on time when the gateway works", async () => {
    await workOn([1, 2, 4, 6, 8]);
    expect((await payer.subscription()).status).toBe("suspended");
    expect(await openFlags()).toEqual([]);
  });

  it("is not suspended while their payment cannot be confirmed", async () => {
    await workOn([1, 2, 4, 6]);
    const { reference, checkoutUrl } = await payAtCheckout();
    await bed.sandbox.payCheckout({ checkout: checkoutUrl });
    await refuseMerchant({ reason: "bad_key" });
    await reconcile(bed.ctx, reference);
    expect(await openFlags()).toEqual([expect.stringContaining("cannot be confirmed")]);
    bed.advance(3 * DAY);
    await payer.catchUp();
    expect((await payer.subscription()).hasAccess).toBe(true);
  });
});

it("a gateway that throttles a renewal is flagged once that has lasted an hour", async () => {
  await subscribeByCard();
  await bed.sandbox.addFault({ kind: "throttle" });
  await workAt(may(1));
  expect(await openFlags()).toEqual([]);
  await workAt(may(1, "10:00"));
  expect(await openFlags()).toEqual([expect.stringContaining("Paystack is busy")]);
});

it("M-Pesa trouble that runs through the nights costs no try either", async () => {
  await subscribeByPhone();
  await refuseMerchant();
  for (let hours = 0; hours <= 72; hours += 4)
    await workAt(new Date(may(1)).getTime() + hours * HOUR);
  expect(await demands()).toEqual([]);
  await mend();
  await workAt(may(4, "13:00"));
  for (let day = 5; day <= 10; day++) await workAt(may(day, "14:00"));
  expect((await payer.subscription()).hasAccess).toBe(true);
  await workAt(may(11, "14:00"));
  await payer.catchUp();
  expect((await payer.subscription()).status).toBe("suspended");
  // The purchase, and five prompts.
  expect(await bed.sandbox.listTransactions({ email: payer.email })).toHaveLength(6);
});

it("a last prompt that slipped into the night is no proof that the gateway works", async () => {
  await subscribeByPhone();
  await workOn([1, 2, 4, 6]);
  await refuseMerchant();
  await workAt(may(8, "20:00"));
  expect(await payer.subscription()).toMatchObject({ status: "past_due", hasAccess: true });
});

it("trouble is not forgotten when a renewal that was never tried starts over by night", async () => {
  await subscribeByPhone();
  await refuseMerchant();
  await workAt(may(1));
  await workAt(may(9, "20:00"));
  await mend();
  await workAt(may(16, "20:00"));
  expect((await payer.subscription()).hasAccess).toBe(true);
});

it("one flag serves every payer, and comes back if it is resolved too soon", async () => {
  await subscribeByCard();
  const first = payer;
  await subscribeByCard();
  await refuseMerchant();
  await workOn([1]);
  await first.catchUp();
  expect(await openFlags()).toHaveLength(1);
  const key = "gateway_trouble:paystack:saved_card";
  expect(await resolveFlag(bed.ctx.db, key, bed.ctx.now())).toBe(true);
  await workOn([2]);
  expect(await openFlags()).toHaveLength(1);
});

it("a 429 on a list does not stop the checks on a payer's payment", async () => {
  await subscribeByCard();
  const topUp = { amount: 500, metadata: { type: "credit_topup" } };
  const paid = await payer.payByCard(topUp);
  await bed.sandbox.addFault({ kind: "throttle", operation: "list_refunds", seconds: 60 });
  await expect(checkRefunds(bed.ctx, paid)).rejects.toThrow("busy");
  expect((await payer.stored(await payer.payByCard(topUp))).status).toBe("paid");
});
