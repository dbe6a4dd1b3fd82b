import { type Reversal, reverseTransfer } from "@/lib/billing/transfers/reverse";
import type { Context } from "@/lib/context";
import type { Statement, StatementReversal } from "@/lib/gateways/statements/types";
import { raiseFlag } from "@/lib/platform/flags";
import { formatDate } from "@/lib/pricing/calendar";
import { formatMoney } from "@/lib/pricing/money";

export interface ReversalPlan {
  /** Of this file or an earlier one, whose payment is in the books or in this file. */
  ready: Reversal[];
  /** Their payment is in a statement that is yet to be imported. */
  early: Reversal[];
  /** The short layout does not say which payment they reverse. */
  unlinked: StatementReversal[];
}

/** Sorts the reversals that are not booked yet. It changes nothing. */
export async function planReversals({ db }: Context, statement: Statement): Promise<ReversalPlan> {
  const waiting = await db.waitingReversal.findMany();
  const receipts = [...waiting, ...statement.reversals].map(({ receipt }) => receipt);
  const booked = await db.$queryRaw<{ receipt: string }[]>`
    SELECT receipt FROM transfer_reversals WHERE receipt = ANY (${receipts}::text[])`;
  const done = new Set(booked.map(({ receipt }) => receipt));
  const fresh = statement.reversals.filter(({ receipt }) => !done.has(receipt));

  const linked = new Map<string, Reversal>();
  for (const { receipt, original, amount } of waiting) {
    if (!done.has(receipt)) linked.set(receipt, { receipt, original, amount: Number(amount) });
  }
  for (const { receipt, reverses: original, amount } of fresh) {
    if (original) linked.set(receipt, { receipt, original, amount });
  }
  const all = [...linked.values()];
  const stored = await db.$queryRaw<{ receipt: string }[]>`
    SELECT receipt FROM transfers WHERE receipt = ANY (${all.map((r) => r.original)}::text[])`;
  const known = new Set([...stored, ...statement.payments].map(({ receipt }) => receipt));
  const inFile = new Set(fresh.map(({ receipt }) => receipt));
  return {
    ready: all.filter(({ original }) => known.has(original)),
    early: all.filter(({ receipt, original }) => inFile.has(receipt) && !known.has(original)),
    unlinked: fresh.filter(({ receipt }) => !linked.has(receipt)),
  };
}

/** Before any payment is stored, so that the next import finishes one that was cut short. */
export async function keepReversals({ db }: Context, plan: ReversalPlan): Promise<void> {
  await db.waitingReversal.createMany({
    data: [...plan.ready, ...plan.early],
    skipDuplicates: true,
  });
}

export async function bookReversals(ctx: Context, plan: ReversalPlan): Promise<void> {
  for (const reversal of [...plan.ready, ...plan.early]) await reverseTransfer(ctx, reversal);
  await ctx.db.$executeRaw`
    DELETE FROM waiting_reversals WHERE receipt IN (SELECT receipt FROM transfer_reversals)`;
  for (const { receipt, amount, at } of plan.unlinked) {
    const what = `${formatMoney(amount, "KES")} on ${formatDate(new Date(at), "KES")}`;
    await raiseFlag(ctx.db, {
      kind: "transfer",
      subject: `reversal:${receipt}`,
      message: `Reversal ${receipt} sent back ${what}, and the statement does not say of which payment. Look it up in the portal, and reverse that transfer in the console.`,
    });
  }
}
