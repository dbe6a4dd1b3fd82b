import { audit } from "@/lib/reports/audit/audit";
import type { World } from "../world";
import { checkAccess } from "./access";
import { checkPrices } from "./catalog";
import { checkDisputedCards, checkSurprises } from "./charges";
import { checkGrants } from "./grants";
import { type History, readHistories } from "./history";
import { checkMoney } from "./money";
import { checkBills } from "./quotes";
import { checkRevenue } from "./revenue";
import { checkReversals } from "./reversals";
import { checkTax } from "./tax";
import { checkTransfers } from "./transfers";
import { checkValue } from "./value";

const UNFINISHED = `
  SELECT 'payment ' || reference AS id FROM payments WHERE status = 'pending' AND flow <> 'transfer'
  UNION ALL SELECT 'transfer ' || receipt FROM transfers WHERE status = 'queued'
  UNION ALL SELECT 'refund ' || id FROM refunds WHERE status IN ('requested', 'pending')
  UNION ALL SELECT 'signing of ' || invoice_id FROM tax_records WHERE status <> 'signed'
  UNION ALL SELECT 'reserved credit of ' || id FROM organizations WHERE credit_reserved <> 0
  UNION ALL SELECT 'next step of ' || id FROM subscriptions WHERE next_step_at < $1
  UNION ALL SELECT 'unpaid time of ' || s.id FROM subscriptions s
    JOIN organizations o ON o.id = s.organization_id
    WHERE status IN ('trial', 'active') AND held_at IS NULL
      AND NOT EXISTS (SELECT FROM periods WHERE subscription_id = s.id AND NOT closed AND ends_at > $1)
  UNION ALL SELECT 'job ' || coalesce(key, task_identifier) FROM graphile_worker.jobs
    WHERE run_at < $1 AND attempts < max_attempts AND task_identifier <> 'send_mail'`;

export const unfinished = (world: World): Promise<{ id: string }[]> =>
  world.query(UNFINISHED, new Date(world.now));

const CHECKS: ((world: World, histories: History[]) => void | Promise<void>)[] = [
  checkMoney,
  checkPrices,
  checkTransfers,
  checkValue,
  checkGrants,
  checkTax,
  checkBills,
  checkSurprises,
  checkDisputedCards,
  checkReversals,
  checkRevenue,
  checkAccess,
];

/** Each query returns what breaks its rule. */
const QUERIES = [
  {
    rule: "No period is renewed twice",
    sql: `SELECT string_agg(reference, ' ') AS id FROM payments
      WHERE purpose = 'renewal' AND effect = 'subscription' AND NOT "order" ? 'byHand'
      GROUP BY subscription_id, period_start HAVING count(*) > 1`,
  },
  {
    rule: "A renewal is charged again only after its last charge has failed",
    // One that the gateway denied may be followed by another only for another sum or method.
    sql: `WITH taken AS (
        SELECT *, ("order" ->> 'subscriptionId', "order" ->> 'version')::text AS renewal FROM payments
        WHERE purpose = 'renewal' AND amount > 0 AND effect IS NOT NULL AND NOT "order" ? 'byHand'
          AND reference NOT IN (SELECT data ->> 'reference' FROM events WHERE type = 'payment.failed'))
      SELECT concat_ws(' ', a.flow, a.reference, a.opened_at, 'and', b.reference, b.opened_at) AS id
      FROM taken a JOIN taken b ON a.renewal = b.renewal AND a.id < b.id
      WHERE (a.amount, a.method_id) = (b.amount, b.method_id)
        OR NOT EXISTS (SELECT FROM denied WHERE reference IN (a.reference, b.reference))`,
  },
  {
    rule: "A payment succeeds once",
    sql: `SELECT data ->> 'reference' AS id FROM events WHERE type = 'payment.succeeded'
      GROUP BY 1 HAVING count(*) > 1`,
  },
  {
    rule: "One key gives one charge",
    sql: `SELECT string_agg(reference, ' ') AS id FROM payments WHERE metadata ? 'key'
      GROUP BY metadata ->> 'key' HAVING count(*) > 1`,
  },
];

export async function checkAll(world: World): Promise<void> {
  for (const { id } of await unfinished(world)) world.breach("Nothing is left pending", id);
  const histories = await readHistories(world);
  for (const check of CHECKS) await check(world, histories);
  for (const { rule, sql } of QUERIES) {
    for (const { id } of await world.query<{ id: string }>(sql)) world.breach(rule, id);
  }
  for (const [key, references] of world.referencesByKey) {
    if (references.size > 1)
      world.breach("One key gives one charge", [key, ...references].join(" "));
  }
  for (const { rule, breaches } of (await audit(world.bed.ctx)).checks) {
    for (const id of breaches) world.breach("The audit is clean", `${rule}: ${id}`);
  }
}
