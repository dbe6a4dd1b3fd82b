import { z } from "zod";
import { Refusal } from "../core/refusal";
import { confirmationOf, payBill } from "../daraja/payments";
import { PAYERS } from "../daraja/records";
import { command } from "./command";

export const paybillCommands = {
  payBill: command(
    z.strictObject({
      account: z.string().max(20),
      /** In shillings. */
      amount: z.number().min(1).max(250_000),
      payer: z.enum(PAYERS).default("person"),
      name: z.string().default("TEST PAYER"),
      receipt: z.string().optional(),
      /** False drops the confirmation, as Safaricom sometimes does. */
      confirm: z.boolean().default(true),
    }),
    async (world, { confirm, amount, ...order }) => {
      if (order.receipt && world.paybillPayments.get(order.receipt)) {
        throw new Refusal(409, `The receipt ${order.receipt} is taken.`);
      }
      const payment = await payBill(world, { ...order, amount: Math.round(amount * 100) }, confirm);
      return { ...payment, confirmation: confirmationOf(payment) };
    },
  ),

  listPaybillPayments: command(z.strictObject({}), (world) => world.paybillPayments.rows),

  showPaybill: command(z.strictObject({}), ({ paybill }) => {
    const { shortCode, confirmationUrl, tokensIssued } = paybill;
    return { shortCode, confirmationUrl, tokensIssued };
  }),
};
