import { z } from "zod";
import { Refusal } from "../core/refusal";
import * as maya from "../maya/payments";
import { type MayaPayment, mayaMethods } from "../maya/records";
import { cardNames, declineCodes, distantExpiry, testCards } from "../paystack/cards";
import { TEST_PHONE } from "../paystack/phones";
import type { Transaction } from "../paystack/records";
import * as paystack from "../paystack/transactions";
import type { World } from "../world";
import { command } from "./command";
import { type PaymentSummary, findPayment, isMaya, summarize } from "./summaries";

/** `checkout` is a reference, a checkout's URL or a Maya id. */
const target = z.strictObject({ checkout: z.string() });

export const paymentOptions = {
  /** Makes the gateway report another amount or currency than was asked. */
  amountMinor: z.int().positive().optional(),
  currency: z.string().length(3).optional(),
  passFees: z.boolean().optional(),
  /** Pays although it has expired or failed for good. */
  late: z.boolean().optional(),
};

export const expiryOptions = {
  expMonth: z.int().min(1).max(12).optional(),
  expYear: z.int().min(2000).max(9999).optional(),
};

const payInput = target.extend({
  ...paymentOptions,
  ...expiryOptions,
  /** A test card's name, or any 16 digits for a further card that works. */
  card: z.union([z.enum(cardNames), z.string().regex(/^\d{16}$/)]).default("success"),
  reusable: z.boolean().optional(),
  method: z.enum([...mayaMethods, "mpesa"]).default("card"),
});

/** `redirectUrl` is where the payer's browser would go next. */
type Outcome = PaymentSummary & { redirectUrl?: string };

function outcome(world: World, payment: Transaction | MayaPayment, redirectUrl?: string): Outcome {
  const next = isMaya(payment) ? maya.redirectOf(payment) : redirectUrl;
  return { ...summarize(world, payment), redirectUrl: next };
}

function payAtPaystack(world: World, payment: Transaction, input: z.output<typeof payInput>): void {
  if (payment.kind === "prompt") throw new Refusal(409, "This is a prompt: use approve-prompt.");
  const ended = payment.linkExpired || (payment.kind === "saved_card" && payment.failure);
  if (ended && !input.late) throw new Refusal(409, "This payment has ended. Pass late to pay it.");

  if (payment.kind === "saved_card") paystack.succeed(world, payment, input);
  else if (input.method === "mpesa") paystack.payCheckoutByMpesa(world, payment, TEST_PHONE, input);
  else {
    const name = cardNames.find((each) => each === input.card);
    const usual = distantExpiry(world.clock.now());
    const { expMonth = usual.expMonth, expYear = usual.expYear } = input;
    const card = { number: name ? testCards[name].number : input.card, expMonth, expYear };
    const needsBank = paystack.enterCard(world, payment, card, input).status === "ongoing";
    if (needsBank) paystack.succeed(world, payment, input);
  }
}

export const checkoutCommands = {
  /** Also completes a saved-card charge that was challenged or left pending. */
  payCheckout: command(payInput, (world, input) => {
    const payment = findPayment(world, input.checkout);
    if (!isMaya(payment)) {
      payAtPaystack(world, payment, input);
      return outcome(world, payment, payment.failure ? undefined : paystack.returnUrl(payment));
    }
    const { method, amountMinor: amount, currency, late } = input;
    if (method === "mpesa") throw new Refusal(400, "Maya does not take M-Pesa.");
    return outcome(world, maya.pay(world, payment, { method, amount, currency, late }));
  }),

  /** A Paystack checkout can still be paid afterwards. `authentication` is Maya's `AUTH_FAILED`. */
  failCheckout: command(
    target.extend({ code: z.enum([...declineCodes, "authentication"]).default("do_not_honor") }),
    (world, { checkout, code }) => {
      const payment = findPayment(world, checkout);
      const unauthenticated = code === "authentication";
      const atMaya = code === "system_malfunction" ? "maya_down" : "declined";
      if (isMaya(payment)) maya.reject(world, payment, unauthenticated ? code : atMaya);
      else if (unauthenticated) paystack.failAuthentication(world, payment);
      else paystack.decline(world, payment, code);
      return outcome(world, payment);
    },
  ),

  /** At Paystack this changes nothing: the payer just leaves. */
  cancelCheckout: command(target, (world, { checkout }) => {
    const payment = findPayment(world, checkout);
    if (isMaya(payment)) return outcome(world, maya.close(world, payment, "PAYMENT_CANCELLED"));
    paystack.assertUnpaid(payment);
    return outcome(world, payment, paystack.cancelUrl(payment));
  }),

  /** At Paystack the link stops working, and the transaction reads `abandoned` for good. */
  expireCheckout: command(target, (world, { checkout }) => {
    const payment = findPayment(world, checkout);
    if (isMaya(payment)) return outcome(world, maya.close(world, payment, "PAYMENT_EXPIRED"));
    paystack.assertUnpaid(payment);
    world.transactions.save(payment, { linkExpired: true, status: "abandoned" });
    return outcome(world, payment);
  }),
};
