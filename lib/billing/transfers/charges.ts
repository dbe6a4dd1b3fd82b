import { insertPostings } from "@/lib/billing/books/ledger";
import type { Context } from "@/lib/context";
import { writeTogether } from "@/lib/platform/db/writes";
import type { Minor } from "@/lib/pricing/money";
import { tidyReceipt } from "./receipt";

const CHUNK = 1000;

/** Books what M-Pesa charged the seller for each payment as a fee. A repeat changes nothing. */
export async function noteCharges(
  ctx: Context,
  charges: readonly { receipt: string; amount: Minor }[],
): Promise<void> {
  const rows = charges.map(({ receipt, amount }) => ({ receipt: tidyReceipt(receipt), amount }));
  for (let from = 0; from < rows.length; from += CHUNK) {
    await ctx.db.$transaction(async (tx) => {
      const fresh = await tx.$queryRaw<{ receipt: string; fee: bigint }[]>`
        UPDATE transfers t SET fee = charge.amount
        FROM json_to_recordset(${JSON.stringify(rows.slice(from, from + CHUNK))}::json)
          AS charge (receipt text, amount bigint)
        WHERE t.receipt = charge.receipt AND t.fee = 0 AND charge.amount > 0
        RETURNING t.receipt, t.fee`;
      const postings = fresh.map(({ receipt, fee }) => ({
        kind: "fee" as const,
        description: `Paybill charge on receipt ${receipt}`,
        legs: { fees: Number(fee), gateway: -Number(fee) },
      }));
      await writeTogether(tx, [insertPostings({ id: null, currency: "KES" }, postings, ctx.now())]);
    });
  }
}
