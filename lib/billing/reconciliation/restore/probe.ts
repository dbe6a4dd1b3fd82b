import { heedThrottle, laneOf } from "@/lib/billing/payments/call/pace";
import { derivedReference } from "@/lib/billing/payments/record/reference";
import { bookLost } from "@/lib/billing/reconciliation/sweep/lost";
import { type Sweep, waitForTurn } from "@/lib/billing/reconciliation/sweep/pages";
import { gatewayOf } from "@/lib/context";
import type { Lost } from "./rebook";

interface Series {
  organizationId: string;
  /** How many payments it had when the books were last whole, and has now. */
  whole: number;
  count: number;
}

async function findLost(
  sweep: Sweep,
  series: Series,
  key: string,
  patience: number,
): Promise<Lost[]> {
  const { ctx, gateway } = sweep;
  const { organizationId } = series;
  const lost: Lost[] = [];
  for (let n = series.whole, misses = 0; misses < patience; n++) {
    const reference = derivedReference(key, organizationId, n);
    if (await ctx.db.payment.count({ where: { reference } })) continue;
    await waitForTurn(sweep, "lookup");
    const answer = await gatewayOf(ctx, sweep).lookUp({ reference, gatewayId: null });
    await heedThrottle(ctx, laneOf(sweep, "lookup"), answer);
    if (answer.outcome === "paid") lost.push({ gateway, paid: answer, organizationId });
    else if (answer.outcome !== "declined" && "reason" in answer) throw new Error(answer.reason);
    misses = answer.outcome === "not_found" ? misses + Number(n >= series.count) : 0;
  }
  return lost;
}

/**
 * For a gateway with no list: asks for the references that each organization would have used next,
 * until `patience` in a row are unknown. A checkout that never opened leaves such a hole.
 */
export async function probe(sweep: Sweep, wholeAt: Date, patience: number): Promise<void> {
  const { ctx, gateway } = sweep;
  const { encryptionKey, previousEncryptionKey } = ctx.settings;
  const all = await ctx.db.$queryRaw<Series[]>`
    SELECT o.id AS "organizationId", count(p.id)::int AS count,
      (count(p.id) FILTER (WHERE p.opened_at <= ${wholeAt}))::int AS whole
    FROM organizations o
    LEFT JOIN payments p ON p.organization_id = o.id AND p.gateway = ${gateway}::"GatewayId"
    WHERE o.currency = ${gatewayOf(ctx, sweep).currency}::"Currency" GROUP BY o.id`;
  for (const series of all) {
    const lost: Lost[] = [];
    for (const key of [encryptionKey, previousEncryptionKey]) {
      if (key) lost.push(...(await findLost(sweep, series, key, patience)));
    }
    await bookLost(sweep, lost);
  }
}
