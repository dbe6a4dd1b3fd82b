import type { Command } from "commander";
import {
  describeAfter,
  describeNextCharge,
  describeOutcome,
  describeTaken,
} from "@/lib/billing/refunds/describe";
import { type RefundOrder, refundPayment } from "@/lib/billing/refunds/request";
import { text } from "@/lib/contract/fields";
import { anyAmount } from "@/lib/contract/operator/amount";
import { formatMoney, toMinor } from "@/lib/pricing/money";
import { lookUpPayment } from "@/lib/reports/history/look-up";
import { Failure } from "../failure";
import { parsedBy, pastedId } from "./arguments";
import type { Run } from "./run";
import { describeStanding } from "./standing";

const OUTCOME_UNKNOWN = 2;

const HELP = `
A refund takes back what that payment bought. All of a change restores the earlier
plan and dates. Otherwise it takes the credit that the money became, then the
payment's own paid time. It is sent once, and never again by itself.

Exits 0 when it is done or accepted, 1 when it is refused or failed, and ${OUTCOME_UNKNOWN} when
the outcome is unknown.`;

export function register(program: Command, run: Run): void {
  program
    .command("refund")
    .description("give back a payment, or part of it, with a credit note")
    .argument("<reference>", "the payment's reference or invoice number", pastedId)
    .option(
      "--amount <amount>",
      "in shillings or pesos (default: all that is left)",
      parsedBy(anyAmount.transform(toMinor)),
    )
    .option("--reason <text>", "the gateway and the organization see it", parsedBy(text(200)))
    .option("--goodwill", "take nothing back, even if what it bought has been used")
    .option("--end-subscription", "end it now; paid time that is not refunded goes to credit")
    .option("--manual", "you have sent the money another way: only record it")
    .option("--sent-by <text>", 'with --manual: how, such as "M-Pesa"', parsedBy(text(100)))
    .option("--dry-run", "say what would happen, and change nothing")
    .addHelpText("after", HELP)
    .action((key: string, options: Omit<RefundOrder, "reference">) =>
      run(async (ctx) => {
        const { reference, currency, organizationId } = await lookUpPayment(ctx, key);
        const refund = await refundPayment(ctx, { ...options, reference });
        const what = `${formatMoney(Number(refund.amount), currency)} of ${reference}`;
        const outcome = describeOutcome(refund, what, options.dryRun);
        if (refund.status === "failed") throw new Failure(outcome);
        if (refund.status === "requested") {
          process.exitCode = OUTCOME_UNKNOWN;
          return `${outcome}\nYou can follow it with: admin payment ${reference}`;
        }
        const { after } = refund;
        return [
          outcome,
          ...describeTaken(refund, currency),
          options.dryRun
            ? describeAfter(after, currency)
            : await describeStanding(ctx, organizationId),
          describeNextCharge(after, currency),
        ].join("\n");
      }),
    );
}
