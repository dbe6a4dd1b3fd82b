import { noteCharges } from "@/lib/billing/transfers/charges";
import { type Outcome, receiveTransfers } from "@/lib/billing/transfers/receive";
import type { Context } from "@/lib/context";
import type { StatementResult } from "@/lib/contract/operator/transfers";
import { readStatement } from "@/lib/gateways/statements/read";
import { type Statement, type StatementPayment, unreadable } from "@/lib/gateways/statements/types";
import { Refusal } from "@/lib/platform/errors";
import { countOf, formatMoney, sum, toMajor } from "@/lib/pricing/money";
import { bookReversals, keepReversals, planReversals, type ReversalPlan } from "./reversals";

const PAYMENTS_SHOWN = 50;

function checkShortCode({ shortCodes }: Statement, ours: string): string[] {
  const other = shortCodes.find((code) => Number(code) !== Number(ours));
  if (other) {
    throw unreadable(
      `This statement is for short code ${other}, and PAYBILL_SHORT_CODE is ${ours}.`,
    );
  }
  return shortCodes.length > 0
    ? []
    : [`The file names no short code. Check that it is for ${ours}.`];
}

async function compareAmounts({ db }: Context, repeats: StatementPayment[]): Promise<string[]> {
  const differing = await db.$queryRaw<{ receipt: string; booked: bigint; stated: bigint }[]>`
    SELECT receipt, amount AS booked, stated FROM transfers JOIN
      unnest(${repeats.map(({ receipt }) => receipt)}::text[],
        ${repeats.map(({ amount }) => amount)}::bigint[]) AS listed (receipt, stated) USING (receipt)
    WHERE amount <> stated ORDER BY receipt LIMIT 10`;
  return differing.map(({ receipt, booked, stated }) => {
    const [ours, theirs] = [booked, stated].map((amount) => formatMoney(Number(amount), "KES"));
    return `${receipt} is ${theirs} here and ${ours} in the books, which stay as they are.`;
  });
}

/** Pull gives no name, and whoever assigns unmatched money needs one. */
async function namePayers({ db }: Context, repeats: StatementPayment[]): Promise<void> {
  await db.$executeRaw`
    UPDATE transfers t SET payer = left(listed.payer, 100)
    FROM json_to_recordset(${JSON.stringify(repeats)}::json) AS listed (receipt text, payer text)
    WHERE t.receipt = listed.receipt AND status = 'unmatched' AND t.payer IS NULL`;
}

function describeWaiting({ early, unlinked }: ReversalPlan): string[] {
  const some = (rows: { receipt: string }[]): string =>
    `${countOf(rows.length, "reversal")} (${rows[0]?.receipt}${rows.length > 1 ? ", …" : ""})`;
  return [
    early.length > 0 && `${some(early)} must wait for the statement that has the payment.`,
    unlinked.length > 0 &&
      `The file does not name the payment of ${some(unlinked)}. Reverse that transfer by hand.`,
  ].filter((warning) => warning !== false);
}

const amountOf = (rows: { amount: number }[]): number => toMajor(sum(rows.map((r) => r.amount)));

const timeOf = (payment?: StatementPayment): string | null =>
  payment ? new Date(payment.at).toISOString() : null;

/** Books what is new in a statement. Repeating it, even after a crash, books nothing twice. */
export async function importStatement(
  ctx: Context,
  file: Uint8Array,
  { dryRun = false } = {},
): Promise<StatementResult> {
  const shortCode = ctx.settings.transfers?.shortCode;
  if (!shortCode) throw new Refusal("not_found", "There is no Paybill. Set PAYBILL_SHORT_CODE.");
  const statement = await readStatement(file, ctx.now());
  const { payments, charges } = statement;
  const shortCodeWarnings = checkShortCode(statement, shortCode);

  const reversals = await planReversals(ctx, statement);
  if (!dryRun) await keepReversals(ctx, reversals);
  const receipts = payments.map(({ at, ...payment }) => ({
    ...payment,
    channel: "paybill" as const,
    paidAt: new Date(at),
  }));
  const outcomes = await receiveTransfers(ctx, receipts, "statement", { dryRun });
  const those = (outcome: Outcome): StatementPayment[] =>
    payments.filter((_, place) => outcomes[place] === outcome);
  const [booked, repeats, unmatched] = [those("booked"), those("duplicate"), those("unmatched")];
  if (!dryRun) {
    await noteCharges(ctx, charges);
    await bookReversals(ctx, reversals);
    await namePayers(ctx, repeats);
  }

  const firstNew = outcomes
    .map((outcome, place) => ({ outcome, payment: payments[place] as StatementPayment }))
    .filter(({ outcome }) => outcome !== "duplicate")
    .slice(0, PAYMENTS_SHOWN);
  return {
    dryRun,
    booked: booked.length,
    duplicates: repeats.length + statement.repeats,
    unmatched: unmatched.length,
    ignored: statement.otherRows,
    amounts: {
      booked: amountOf(booked),
      unmatched: amountOf(unmatched),
      charges: amountOf(charges),
    },
    reversals: {
      booked: reversals.ready.length,
      waiting: reversals.early.length + reversals.unlinked.length,
    },
    shortCode: shortCodeWarnings.length > 0 ? null : shortCode,
    from: timeOf(payments[0]),
    to: timeOf(payments.at(-1)),
    warnings: [
      ...shortCodeWarnings,
      ...statement.warnings,
      ...(await compareAmounts(ctx, repeats)),
      ...describeWaiting(reversals),
    ],
    payments: firstNew.map(({ outcome, payment: { receipt, amount, account, payer, at } }) => ({
      receipt,
      amount: toMajor(amount),
      account: account || null,
      payer,
      paidAt: new Date(at).toISOString(),
      outcome,
    })),
  };
}
