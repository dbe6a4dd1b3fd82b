import { afterAll, beforeAll, expect, it } from "vitest";
import { readVoucher } from "@/lib/billing/payments/record/voucher";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;

beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => closeAudited(bed));

const atPaystack = (reference) => bed.ctx.gateways.paystack.lookUp({ reference, gatewayId: null });

it("comes back from a payment whose description has an emoji, and stays small", async () => {
  const payer = await bedPayer(bed);
  const metadata = { description: "🎉 Launch party", note: "語".repeat(900) };
  const paid = await atPaystack(await payer.payByCard({ amount: 100, metadata }));
  expect(readVoucher(bed.ctx.settings, paid).payment.description).toBe("🎉 Launch party");
  expect(JSON.stringify(paid.metadata).length).toBeLessThan(2000);
});

it("is left out when the gateway refuses it, and the payment goes through", async () => {
  const payer = await bedPayer(bed);
  await bed.sandbox.addFault({
    kind: "error",
    operation: "initialize",
    status: 400,
    message: "Metadata is too long",
    times: 1,
  });
  const reference = await payer.payByCard({ amount: 100, metadata: { type: "credit_topup" } });
  expect((await payer.subscription()).creditBalance).toBe(100);
  expect((await atPaystack(reference)).metadata).not.toHaveProperty("voucher");
  expect(await bed.ctx.db.flag.findMany()).toMatchObject([
    {
      key: "gateway_trouble:paystack:voucher",
      message: expect.stringContaining("Metadata is too long"),
    },
  ]);
});
