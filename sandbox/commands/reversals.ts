import { z } from "zod";
import { Refusal, found } from "../core/refusal";
import type { Table } from "../core/store";
import { canVoid } from "../maya/days";
import { refundPayment, voidPayment } from "../maya/payments";
import { refundStatuses, resolutions } from "../paystack/records";
import * as reversals from "../paystack/reversals";
import { command } from "./command";
import { findPayment, isMaya, refundsOf, summarizeRefund } from "./summaries";

const payment = z.strictObject({
  reference: z.string(),
  amountMinor: z.int().positive().optional(),
});

/** An id, or a payment's reference for its newest refund or dispute. */
const target = z.strictObject({
  id: z.union([z.string(), z.number()]).optional(),
  reference: z.string().optional(),
});

function pick<Row extends { reference: string }>(
  table: Table<Row, "reference">,
  { id, reference = "" }: z.output<typeof target>,
): Row {
  const row = id === undefined ? table.where("reference", reference).at(-1) : table.get(id);
  return found(row, `refund or dispute with the id or reference "${id ?? reference}"`);
}

export const reversalCommands = {
  /** A refund made outside the app. At Maya, a whole payment of today is voided. */
  dashboardRefund: command(
    payment.extend({ finish: z.boolean().default(false) }),
    (world, { reference, amountMinor, finish }) => {
      const paid = findPayment(world, reference);
      const amount = amountMinor ?? paid.amount;
      const reason = "Made in the dashboard";
      if (!isMaya(paid)) {
        const refund = reversals.openRefund(world, paid, { amount, merchantNote: reason });
        if (finish) reversals.finishRefund(world, refund);
      } else if (amount === paid.amount && canVoid(paid, world.clock.now())) {
        voidPayment(world, paid, reason);
      } else refundPayment(world, paid, { amount, reason });
      return found(refundsOf(world, paid).at(-1), "refund");
    },
  ),

  /** Without a status, the refund runs to the end that its card decides. */
  advanceRefund: command(
    target.extend({ status: z.enum(refundStatuses).optional() }),
    (world, { status, ...input }) => {
      const refund = pick(world.refunds, input);
      if (status) return summarizeRefund(reversals.moveRefund(world, refund, status));
      return summarizeRefund(reversals.finishRefund(world, refund));
    },
  ),

  openDispute: command(
    payment.extend({ category: z.enum(["chargeback", "fraud"]).default("chargeback") }),
    (world, { reference, amountMinor: amount, category }) => {
      const paid = findPayment(world, reference);
      if (isMaya(paid)) throw new Refusal(400, "Only Paystack payments can be disputed.");
      return reversals.openDispute(world, paid, { amount, category });
    },
  ),

  remindDispute: command(target, (world, input) =>
    reversals.announceDispute(world, pick(world.disputes, input), "remind"),
  ),

  reopenDispute: command(
    target.extend({ newId: z.boolean().default(false) }),
    (world, { newId, ...input }) =>
      reversals.reopenDispute(world, pick(world.disputes, input), newId),
  ),

  archiveDispute: command(target, (world, input) =>
    reversals.archiveDispute(world, pick(world.disputes, input)),
  ),

  /** `declined` means that the merchant keeps the money, unless the bank reopens it. */
  resolveDispute: command(
    target.extend({ resolution: z.enum(resolutions), amountMinor: payment.shape.amountMinor }),
    (world, { resolution, amountMinor, ...input }) =>
      reversals.resolveDispute(world, pick(world.disputes, input), resolution, amountMinor),
  ),
};
