import { isDeepStrictEqual } from "node:util";
import type { Minor } from "@/lib/pricing/money";
import { asOf } from "@/lib/pricing/subscription";
import type { Books } from "./books";
import type { Customer } from "./customer";

interface Figure {
  at: Date;
  yearly: Minor;
}

function yearlyRevenue({ subscription, heldAt }: Customer, at: Date): Minor {
  if (!subscription || heldAt) return 0;
  const { status, periods } = asOf(subscription, at);
  const [{ trial, price, cycle }] = periods;
  if (trial || (status !== "active" && status !== "past_due")) return 0;
  return cycle === "monthly" ? price * 12 : price;
}

/** The figure now, and each change that time alone will make to it. */
function outlook(customer: Customer, now: Date): Figure[] {
  const ends = customer.subscription?.periods.map(({ end }) => end) ?? [];
  return [now, ...ends.filter((end) => end > now)]
    .map((at) => ({ at, yearly: yearlyRevenue(customer, at) }))
    .filter(({ yearly }, place, all) => yearly !== all[place - 1]?.yearly);
}

/** Writing ahead keeps the history right however late the worker is. A plain renewal writes nothing. */
export async function saveRevenue({ tx, customer, now }: Books, before: Customer): Promise<void> {
  const figures = outlook(customer, now);
  if (isDeepStrictEqual(figures, outlook(before, now))) return;
  await tx.$write`
    DELETE FROM revenue_changes WHERE organization_id = ${customer.id} AND at >= ${now}`;
  await tx.$write`
    INSERT INTO revenue_changes (organization_id, at, currency, yearly)
    SELECT ${customer.id}, at, ${customer.currency}::"Currency", yearly
    FROM json_to_recordset(${JSON.stringify(figures)}::json) AS figure(at timestamptz, yearly bigint)
    ORDER BY at`;
}
