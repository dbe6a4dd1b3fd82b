import { afterAll, expect, it } from "vitest";
import { applyDispute, applyRefundEvent, checkRefunds } from "@/lib/billing/refunds/sync";
import { createPaystack } from "@/lib/gateways/paystack";
import { useReplayServer } from "@/lib/gateways/testing/replay-server";
import { CALL_SETTINGS } from "@/lib/gateways/testing/samples";
import { bedPayer } from "@/test/support/bed-payer";
import { createTestBed } from "@/test/support/test-bed";

const server = await useReplayServer();
const bed = await createTestBed();
afterAll(() => bed.close());

const account = { secretKey: "sk_test_abc", baseUrl: server.url, webhookSecret: null };
const ctx = { ...bed.ctx, gateways: { paystack: createPaystack(account, CALL_SETTINGS) } };
let disputes = 20;

it.each([
  ["dispute", "refund"],
  ["refund", "dispute"],
  ["dispute", "refund event", "refund"],
] as const)("a chargeback heard of as a %s and then a %s is booked once", async (...order) => {
  const payer = await bedPayer(bed);
  const reference = await payer.payByCard({ amount: 1000, metadata: { type: "credit_topup" } });
  const payment = await payer.stored(reference);
  const dispute = ++disputes;
  const row = { id: 1, transaction: Number(payment.gatewayId), dispute, amount: 400_00 };
  server.reply([200, { status: true, data: [{ ...row, status: "processed" }] }]);
  const hear = {
    dispute: () =>
      applyDispute(ctx, payment, { gatewayId: String(dispute), status: "lost", amount: 400_00 }),
    "refund event": () =>
      applyRefundEvent(ctx, payment, {
        gatewayId: "1",
        refundId: null,
        status: "processed",
        amount: 400_00,
      }),
    refund: () => checkRefunds(ctx, reference),
  };

  for (const news of order) {
    await hear[news]();
    expect((await payer.subscription()).creditBalance).toBe(600);
  }
});
