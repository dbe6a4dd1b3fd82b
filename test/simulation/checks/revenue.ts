import type { World } from "../world";

/** Where the history ends, once all that it has written ahead has happened, against the periods. */
const ASTRAY = `
  SELECT o.id, history.yearly::float AS history, period.yearly::float AS period
  FROM organizations o
  LEFT JOIN LATERAL (
    SELECT yearly FROM revenue_changes WHERE organization_id = o.id ORDER BY at DESC LIMIT 1
  ) history ON true
  LEFT JOIN LATERAL (
    SELECT CASE WHEN p.trial THEN 0 WHEN p.cycle = 'monthly' THEN 12 * p.price ELSE p.price END AS yearly
    FROM subscriptions s JOIN periods p ON p.subscription_id = s.id AND NOT p.closed
    WHERE s.id = o.subscription_id AND s.status IN ('active', 'past_due')
      AND NOT s.cancel_at_period_end AND o.held_at IS NULL
    ORDER BY p.starts_at DESC LIMIT 1
  ) period ON true
  WHERE coalesce(history.yearly, 0) <> coalesce(period.yearly, 0)`;

export async function checkRevenue(world: World): Promise<void> {
  for (const row of await world.query<object>(ASTRAY)) {
    world.breach("The history of recurring revenue ends at today's figure", JSON.stringify(row));
  }
}
