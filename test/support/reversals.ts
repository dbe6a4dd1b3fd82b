import { type RefundOrder, refundPayment } from "@/lib/billing/refunds/request";
import { applyDispute, checkRefunds } from "@/lib/billing/refunds/sync";
import type { GatewayDispute } from "@/lib/gateways/gateway";
import { compose } from "@/lib/messaging/mail/compose";
import { renderText } from "@/lib/messaging/mail/render";
import { bedPayer } from "./bed-payer";
import { eat, terms } from "./payer";
import type { TestBed } from "./test-bed";

/** Paid by card on 1 April 2027 at 09:00 for Core with 10 seats, unless told otherwise. */
export async function aprilPayer(bed: TestBed, bought = terms("core", 10)) {
  const { ctx } = bed;
  bed.setNow(eat("2027-04-01 09:00"));
  const payer = await bedPayer(bed);
  const { organizationId } = payer;
  const april = await payer.payByCard({ metadata: bought });
  const paymentMethodId = (await payer.call("methods")).data[0].id;
  const refund = (reference: string, options: Partial<RefundOrder> = {}) =>
    refundPayment(ctx, { reference, ...options });
  const dispute = async (reference: string, news: Partial<GatewayDispute>) => {
    const payment = await payer.stored(reference);
    const known = {
      gatewayId: payment.id,
      status: "open",
      amount: Number(payment.amount),
    } as const;
    await applyDispute(ctx, payment, { ...known, ...news });
  };
  return {
    ...payer,
    april,
    paymentMethodId,
    refund,
    dispute,
    /** Moves the clock, and lets the worker act. */
    async at(time: string) {
      bed.setNow(eat(time));
      await payer.catchUp();
      return payer.subscription();
    },
    async change(newPlan: string, newSeats: number, newCycle = "monthly", when?: string) {
      const body = { newPlan, newSeats, newCycle, when, paymentMethodId };
      return (await payer.call("upgrade", body)).reference as string;
    },
    topUp: (amount: number) => payer.payByCard({ amount, metadata: { type: "credit_topup" } }),
    /** Through the gateway, until it is paid out or has failed. */
    async refundToEnd(reference: string, options?: Partial<RefundOrder>, status?: "failed") {
      const outcome = await refund(reference, options);
      await bed.sandbox.advanceRefund({ reference, status });
      await checkRefunds(ctx, reference);
      return outcome;
    },
    /** In shillings, oldest first. */
    savedCardCharges: async () =>
      (await payer.cardCharges()).map(({ amountMinor }) => amountMinor / 100),
    async balance(account: string) {
      const where = { organizationId, account };
      const { _sum } = await ctx.db.ledgerEntry.aggregate({ where, _sum: { amount: true } });
      return Number(_sum.amount) / 100;
    },
    /** The text of the latest queued mail of a kind. */
    async mail(kind: string) {
      const { rows } = await ctx.pool.query(
        `SELECT payload FROM graphile_worker._private_jobs
         WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' ->> 'kind' = $2
         ORDER BY id DESC LIMIT 1`,
        [organizationId, kind],
      );
      const draft = rows[0] && (await compose(ctx, rows[0].payload));
      return draft && renderText(draft.letter, draft).replace(/\s+/g, " ");
    },
  };
}
