import { type Command, InvalidArgumentError } from "commander";
import { type RefundOrder, refundPayment } from "@/lib/billing/refunds/request";
import { text, typedNumber } from "@/lib/contract/fields";
import type { Refund } from "@/lib/platform/db/generated/client";
import { type Currency, formatMoney, type Minor, toMinor } from "@/lib/pricing/money";
import { lookUpPayment } from "@/lib/reports/history/look-up";
import { Failure } from "../failure";
import { parsedBy, pastedId } from "./arguments";
import type { Run } from "./run";
import { describeStanding } from "./standing";

const OUTCOME_UNKNOWN = 2;

const HELP = `
A refund takes back what the money bought: first the credit that it became, then
paid time from the end. It is sent once, and never again by itself.

Exits 0 when it is done or accepted, 1 when it is refused or failed, and ${OUTCOME_UNKNOWN} when
the outcome is unknown.`;

function parseAmount(typed: string): Minor {
  const major = typedNumber(typed);
  const minor = typeof major === "number" ? toMinor(major) : 0;
  if (minor > 0 && Number.isSafeInteger(minor)) return minor;
  throw new InvalidArgumentError("Give shillings or pesos above zero, such as 1,500 or 9.99.");
}

function describeRefund(refund: Refund, reference: string, currency: Currency): string {
  const money = (amount: bigint): string => formatMoney(Number(amount), currency);
  const what = `${money(refund.amount)} of ${reference}`;
  if (refund.status === "failed") {
    throw new Failure(`The refund of ${what} failed, and no money moved: ${refund.failureReason}`);
  }
  if (refund.status === "requested") {
    process.exitCode = OUTCOME_UNKNOWN;
    return [
      `The outcome is UNKNOWN: the gateway gave no clear answer to the refund of ${what}.`,
      "Do not send it again, here or in the gateway's dashboard. The worker will find out;",
      `follow it with: admin payment ${reference}`,
    ].join("\n");
  }
  return [
    refund.status === "processed"
      ? `Refunded ${what}.`
      : `The gateway accepted the refund of ${what}. Its credit note follows when it is paid out.`,
    `Taken back: ${money(refund.creditTaken)} of credit and ${money(refund.timeTaken)} of paid time.`,
  ].join("\n");
}

export function register(program: Command, run: Run): void {
  program
    .command("refund")
    .description("give back a payment, or part of it, with a credit note")
    .argument("<reference>", "the payment's reference or invoice number", pastedId)
    .option("--amount <amount>", "in shillings or pesos (default: all that is left)", parseAmount)
    .option("--reason <text>", "the gateway and the organization see it", parsedBy(text(200)))
    .option("--goodwill", "take nothing back, even if what it bought has been used")
    .option("--end-subscription", "end it now; paid time that is not refunded goes to credit")
    .option("--manual", "you have sent the money another way: only record it")
    .addHelpText("after", HELP)
    .action((key: string, options: Omit<RefundOrder, "reference">) =>
      run(async (ctx) => {
        const { reference, currency, organizationId } = await lookUpPayment(ctx, key);
        const refund = await refundPayment(ctx, { ...options, reference });
        const outcome = describeRefund(refund, reference, currency);
        if (refund.status === "requested") return outcome;
        return `${outcome}\n${await describeStanding(ctx, organizationId)}`;
      }),
    );
}
