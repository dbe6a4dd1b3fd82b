import { z } from "zod";
import { found } from "../core/refusal";
import { samePhone } from "../paystack/phones";
import type { Transaction } from "../paystack/records";
import * as paystack from "../paystack/transactions";
import type { World } from "../world";
import { paymentOptions } from "./checkouts";
import { command } from "./command";
import { type PaymentSummary, summarize } from "./summaries";

/** A reference, or a phone number for the newest prompt sent to it. */
const target = z
  .strictObject({ reference: z.string().optional(), phone: z.string().optional() })
  .refine(({ reference, phone }) => reference ?? phone, "Give a reference or a phone.");

type Target = z.output<typeof target>;

function findPrompt(world: World, { reference, phone = "" }: Target): Transaction {
  const row = reference
    ? world.transactions.get(reference)
    : world.transactions.where("kind", "prompt").findLast((p) => samePhone(p.phone ?? "", phone));
  const prompt = found(
    row?.kind === "prompt" ? row : undefined,
    `prompt for ${reference ?? phone}`,
  );
  return paystack.current(world, prompt);
}

function end(
  world: World,
  input: Target,
  why: keyof typeof paystack.promptFailures,
): PaymentSummary {
  const prompt = paystack.assertPromptOpen(findPrompt(world, input));
  return summarize(world, paystack.fail(world, prompt, { text: paystack.promptFailures[why] }));
}

export const promptCommands = {
  approvePrompt: command(
    target.safeExtend({ ...paymentOptions, receiptNumber: z.string().optional() }),
    (world, input) => {
      const prompt = findPrompt(world, input);
      if (!input.late) paystack.assertPromptOpen(prompt);
      if (input.receiptNumber)
        world.transactions.save(prompt, { receiptNumber: input.receiptNumber });
      return summarize(world, paystack.succeed(world, prompt, input));
    },
  ),

  declinePrompt: command(
    target.safeExtend({
      reason: z
        .enum([
          "cancelled",
          "wrong_pin",
          "insufficient_funds",
          "over_limit",
          "unreachable",
          "busy",
          "mpesa_down",
        ])
        .default("cancelled"),
    }),
    (world, input) => end(world, input, input.reason),
  ),

  expirePrompt: command(target, (world, input) => end(world, input, "expired")),
};
