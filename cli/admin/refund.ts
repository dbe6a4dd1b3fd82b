import { type Command, InvalidArgumentError } from "commander";
import { type RefundOrder, type RefundOutcome, refundPayment } from "@/lib/billing/refunds/request";
import { text, typedNumber } from "@/lib/contract/fields";
import type { Standing } from "@/lib/platform/queue/reversal-notices";
import { formatDate } from "@/lib/pricing/calendar";
import { describeTerms } from "@/lib/pricing/catalog";
import { type Currency, formatMoney, type Minor, toMinor } from "@/lib/pricing/money";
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

function parseAmount(typed: string): Minor {
  const major = typedNumber(typed);
  const minor = typeof major === "number" ? toMinor(major) : 0;
  if (minor > 0 && Number.isSafeInteger(minor)) return minor;
  throw new InvalidArgumentError("Give shillings or pesos above zero, such as 1,500 or 9.99.");
}

function describeRefund(
  refund: RefundOutcome,
  reference: string,
  currency: Currency,
  dryRun?: boolean,
): string {
  const what = `${formatMoney(Number(refund.amount), currency)} of ${reference}`;
  if (dryRun) return `Dry run: nothing was sent or changed. This would refund ${what}.`;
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
  return refund.status === "processed"
    ? `Refunded ${what}.`
    : `The gateway accepted the refund of ${what}. Its credit note follows when it is paid out.`;
}

function describeTaken(refund: RefundOutcome, currency: Currency): string[] {
  const money = (amount: bigint): string => formatMoney(Number(amount), currency);
  const { amount, creditTaken, timeTaken, creditReturned } = refund;
  if (!refund.undidChange) {
    return [`Taken back: ${money(creditTaken)} of credit and ${money(timeTaken)} of paid time.`];
  }
  const forgiven = amount + creditReturned - timeTaken;
  return [
    "Taken back: the change. The earlier plan and dates return.",
    ...(creditReturned > 0n ? [`Returned: ${money(creditReturned)} of credit that it spent.`] : []),
    ...(forgiven > 0n ? [`Goodwill: ${money(forgiven)} for the days already used.`] : []),
  ];
}

function describeAfter({ subscription, credit }: Standing, currency: Currency): string {
  const plan = subscription
    ? `${describeTerms(subscription.terms)} through ${formatDate(new Date(subscription.paidThrough), currency)}`
    : "no subscription";
  return `Afterwards: ${plan}, and ${formatMoney(credit, currency)} of credit.`;
}

function describeNextCharge({ nextCharge }: Standing, currency: Currency): string {
  if (!nextCharge) return "Next charge: none.";
  const { amountDue, dueAt, methodLabel, needsAction } = nextCharge;
  const how = needsAction
    ? `not charged automatically (${needsAction.replace("_", " ")})`
    : amountDue === 0
      ? "as credit covers the renewal"
      : `charged to ${methodLabel}`;
  const day = formatDate(new Date(dueAt), currency);
  return `Next charge: ${formatMoney(amountDue, currency)} on ${day}, ${how}.`;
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
    .option("--sent-by <text>", 'with --manual: how, such as "M-Pesa"', parsedBy(text(100)))
    .option("--dry-run", "say what would happen, and change nothing")
    .addHelpText("after", HELP)
    .action((key: string, options: Omit<RefundOrder, "reference">) =>
      run(async (ctx) => {
        const { reference, currency, organizationId } = await lookUpPayment(ctx, key);
        const refund = await refundPayment(ctx, { ...options, reference });
        const outcome = describeRefund(refund, reference, currency, options.dryRun);
        if (refund.status === "requested") return outcome;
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
