import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { eat, PHONE, terms } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;
const fault = (fault) => bed.sandbox.addFault({ email: payer.email, ...fault });
const loseNextAnswer = () => fault({ kind: "error", when: "after", times: 1 });
const loseNextRequest = () => fault({ kind: "drop", times: 1 });
const deny = (times) => fault({ kind: "stale", status: "not_found", times });
const card = (behavior) => bed.sandbox.setCard({ email: payer.email, behavior });
/** The context, with some of Paystack's answers given by the test. */
const answering = (calls) => ({
  ...bed.ctx,
  gateways: { paystack: { ...bed.ctx.gateways.paystack, ...calls } },
});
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
afterAll(() => closeAudited(bed));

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
    const reference = await charge(() => card("pending"));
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

  it("is watched afterwards even if the checks began late", async () => {
    await loseNextAnswer();
    const prompt = { method: "mobile_money", phone: PHONE, amount: 50 };
    const { reference } = await payer.call("pay", prompt);
    await bed.sandbox.approvePrompt({ reference });
    await deny(2);
    await checkAfter(HOUR, reference);
    expect(await checkAfter(MINUTE, reference)).toBe("failed");
    expect(await checkAfter(MINUTE, reference)).toBe("paid");
  });
});

describe("a renewal that the gateway denies for five minutes", () => {
  const paidThrough = async () => (await payer.subscription()).paidThrough;

  const refuse = { chargeCard: async () => ({ outcome: "refused", reason: "Try again." }) };
  const prompts = () => bed.sandbox.listTransactions({ email: payer.email });

  async function subscribeByPhone() {
    await fault({ kind: "instant_success", times: 1 });
    const purchase = { method: "mobile_money", phone: PHONE, metadata: terms("core", 10) };
    await reconcile(bed.ctx, (await payer.call("pay", purchase)).reference);
  }

  async function renew(spoil) {
    bed.setNow(await paidThrough());
    await spoil();
    await payer.catchUp();
    return (await payer.subscription()).openPayments[0];
  }

  async function renewAndBeDenied(spoil) {
    const reference = await renew(spoil);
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

  it("keeps its reference when a poll finds it while the last denial is on its way", async () => {
    await payer.subscribe();
    await card("pending");
    const reference = await renew(loseNextAnswer);
    await deny(1);
    await checkAfter(2 * SECOND, reference);
    bed.advance(5 * MINUTE);
    const lookUp = () => payer.call(`payments/${reference}`).then(() => ({ outcome: "not_found" }));
    await reconcile(answering({ lookUp }), reference);
    await payer.catchUp();
    expect(await payer.cardCharges()).toHaveLength(1);
  });

  it("keeps its reference when a check finds it while its repeat fails to connect", async () => {
    await payer.subscribe();
    await card("pending");
    const reference = await renewAndBeDenied(loseNextAnswer);
    const chargeCard = async () => {
      await checkAfter(2 * SECOND, reference);
      return { outcome: "unavailable", reason: "No connection." };
    };
    await payer.catchUp(answering({ chargeCard }));
    await payer.catchUp();
    expect(await payer.cardCharges()).toHaveLength(1);
  });

  it("is not given up a second time on one stale answer", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextRequest);
    await loseNextAnswer();
    await payer.catchUp();
    await deny(1);
    expect(await checkAfter(HOUR, reference)).toBe("pending");
  });

  it.each([
    ["succeed", loseNextAnswer, "paid"],
    ["pending", loseNextAnswer, "pending"],
    ["succeed", loseNextRequest, "unsent"],
  ])(
    "goes by the first charge when its repeat is refused (%#)",
    async (behavior, spoil, status) => {
      await payer.subscribe();
      await card(behavior);
      const reference = await renewAndBeDenied(spoil);
      await payer.catchUp(answering(refuse));
      expect(await statusOf(reference)).toBe(status);
    },
  );

  it("is found paid though its repeat is refused and denied too", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextAnswer);
    await deny(1);
    await payer.catchUp(answering(refuse));
    expect(await statusOf(reference)).toBe("unsent");
    expect(await checkAfter(2 * SECOND, reference)).toBe("paid");
    expect(await paidThrough()).toBe(eat("2027-06-01 09:00"));
  });

  it("can still be read by a payer who was told to check it", async () => {
    await payer.subscribe();
    const reference = await renewAndBeDenied(loseNextRequest);
    expect((await payer.call(`payments/${reference}`)).data).toMatchObject({
      status: "failed",
      failureReason: expect.stringContaining("never reached the gateway"),
    });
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
    await subscribeByPhone();
    await renewAndBeDenied(loseNextAnswer);
    await payer.catchUp();
    expect(await prompts()).toHaveLength(2);
  });

  it("sends a prompt that was lost at 17:55 the next morning", async () => {
    bed.setNow(eat("2027-04-01 17:55"));
    await subscribeByPhone();
    await renewAndBeDenied(loseNextRequest);
    await payer.catchUp();
    expect(await prompts()).toHaveLength(1);
    expect((await payer.subscription()).nextTryAt).toBe(eat("2027-05-02 08:00"));
    bed.setNow(eat("2027-05-02 08:00"));
    await payer.catchUp();
    expect(await prompts()).toHaveLength(2);
    const [reference] = (await payer.subscription()).openPayments;
    await bed.sandbox.declinePrompt({ reference });
    await reconcile(bed.ctx, reference);
    // The lost prompt was no fault of the payer's, so their second try is a day after this first.
    expect((await payer.subscription()).nextTryAt).toBe(eat("2027-05-03 08:00"));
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
