import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { audit } from "@/lib/audit/audit";
import { reconcile } from "@/lib/payments/reconcile";
import { bedPayer } from "@/test/support/bed-payer";
import { PHONE, eat, terms } from "@/test/support/payer";
import { type TestBed, createTestBed } from "@/test/support/test-bed";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;
const fault = (fault) => bed.sandbox.addFault({ email: payer.email, ...fault });
const loseNextAnswer = () => fault({ kind: "error", when: "after", times: 1 });
const loseNextRequest = () => fault({ kind: "drop", times: 1 });
const deny = (times) => fault({ kind: "stale", status: "not_found", times });
const statusOf = async (reference) => (await payer.stored(reference)).status;

async function checkAfter(ms, reference) {
  bed.advance(ms);
  await reconcile(bed.ctx, reference);
  return statusOf(reference);
}

beforeAll(async () => void (bed = await createTestBed()));
beforeEach(async () => {
  bed.setNow(eat("2027-04-01 09:00"));
  await bed.ctx.db.gatewayPace.deleteMany();
  payer = await bedPayer(bed);
});
afterAll(async () => {
  const { balanced } = await audit(bed.ctx);
  await bed.close();
  expect(balanced).toBe(true);
});

describe("a payer's charge of which the gateway says it has no record", () => {
  async function charge(prepare) {
    const paymentMethodId = await payer.subscribe();
    await prepare();
    const reply = await payer.call("pay", { method: "saved_method", paymentMethodId, amount: 50 });
    return reply.reference;
  }

  it("is not failed by one such answer, however late the first check is", async () => {
    const reference = await charge(loseNextAnswer);
    await deny(1);
    expect(await checkAfter(HOUR, reference)).toBe("pending");
    expect(await checkAfter(MINUTE, reference)).toBe("paid");
  });

  it("fails when it says so again a minute later, and that check is not put off", async () => {
    const reference = await charge(loseNextRequest);
    bed.advance(HOUR);
    expect((await reconcile(bed.ctx, reference)) - bed.ctx.now()).toBe(MINUTE);
    expect(await checkAfter(59 * SECOND, reference)).toBe("pending");
    expect(await checkAfter(SECOND, reference)).toBe("failed");
  });

  it("starts that minute again if the gateway knew it in between", async () => {
    const reference = await charge(() =>
      bed.sandbox.setCard({ email: payer.email, behavior: "pending" }),
    );
    for (let round = 0; round < 2; round++) {
      await deny(1);
      expect(await checkAfter(HOUR, reference)).toBe("pending");
      expect(await checkAfter(HOUR, reference)).toBe("pending");
    }
  });

  it("is still watched after it has failed, and found paid", async () => {
    const reference = await charge(loseNextAnswer);
    await deny(2);
    await checkAfter(2 * SECOND, reference);
    expect(await checkAfter(5 * MINUTE, reference)).toBe("failed");
    expect(await checkAfter(MINUTE, reference)).toBe("paid");
  });
});

describe("a renewal that the gateway denies for five minutes", () => {
  const paidThrough = async () => (await payer.subscription()).paidThrough;

  async function renewAndBeDenied(spoil) {
    bed.setNow(eat("2027-05-01 09:00"));
    await spoil();
    await payer.catchUp();
    const [reference] = (await payer.subscription()).openPayments;
    await deny(2);
    await checkAfter(2 * SECOND, reference);
    expect(await checkAfter(5 * MINUTE, reference)).toBe("unsent");
    await bed.sandbox.clearFaults({ email: payer.email });
    bed.advance(3 * MINUTE);
    return reference;
  }

  it("takes the money once if the gateway had it after all", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextAnswer);
    await payer.catchUp();
    expect(await checkAfter(2 * SECOND, reference)).toBe("paid");
    expect(await payer.cardCharges()).toMatchObject([{ reference, paid: true }]);
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 0,
    });
  });

  it("is charged under the same reference if it did not, with credit spent once", async () => {
    await payer.subscribe();
    await payer.payByCard({ amount: 300, metadata: { type: "credit_topup" } });
    const reference = await renewAndBeDenied(loseNextRequest);
    expect((await payer.subscription()).creditBalance).toBe(300);
    await payer.catchUp();
    expect(await payer.cardCharges()).toMatchObject([{ reference, requestedMinor: 700_00 }]);
    expect(await payer.subscription()).toMatchObject({
      paidThrough: eat("2027-06-01 09:00"),
      creditBalance: 0,
    });
  });

  it("keeps its reference through a repeat that is throttled", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextAnswer);
    await fault({ kind: "throttle", seconds: 30, times: 1 });
    await payer.catchUp();
    expect(await statusOf(reference)).toBe("unsent");
    bed.advance(MINUTE);
    await payer.catchUp();
    expect(await checkAfter(2 * SECOND, reference)).toBe("paid");
    expect(await payer.cardCharges()).toHaveLength(1);
  });

  it("is found paid even though its repeat is refused", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextAnswer);
    const refusal = { outcome: "refused", reason: "Invalid key" };
    const KES = { ...bed.ctx.gateways.KES, chargeCard: async () => refusal };
    await payer.catchUp({ ...bed.ctx, gateways: { KES } });
    expect(await statusOf(reference)).toBe("failed");
    expect(await checkAfter(2 * SECOND, reference)).toBe("paid");
    expect(await paidThrough()).toBe(eat("2027-06-01 09:00"));
  });

  it("is not sent again once a later check finds it paid", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextAnswer);
    expect(await checkAfter(0, reference)).toBe("paid");
    await payer.catchUp();
    const sent = { email: payer.email, operation: "charge_authorization" };
    expect(await bed.sandbox.listCalls(sent)).toHaveLength(1);
  });

  it("sends one M-Pesa prompt, not two", async () => {
    const first = { method: "mobile_money", phone: PHONE, metadata: terms("core", 10) };
    await fault({ kind: "instant_success", times: 1 });
    await payer.call("pay", first);
    const reference = await renewAndBeDenied(loseNextAnswer);
    await payer.catchUp();
    const prompts = await bed.sandbox.listTransactions({ email: payer.email });
    expect(prompts).toHaveLength(2);
    expect(prompts.map((prompt) => prompt.reference)).toContain(reference);
  });

  it("gets a new reference if another sum is due by then", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextRequest);
    await payer.payByCard({ amount: 300, metadata: { type: "credit_topup" } });
    await payer.catchUp();
    expect(await payer.cardCharges()).toMatchObject([{ requestedMinor: 700_00, paid: true }]);
    expect(await statusOf(reference)).toBe("unsent");
    expect(await paidThrough()).toBe(eat("2027-06-01 09:00"));
  });
});
