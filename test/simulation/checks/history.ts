import type { Terms } from "@/lib/pricing/catalog";
import type { World } from "../world";

export interface HeldPeriod extends Terms {
  start: number;
  end: number;
  /** The length that its price is for. */
  days: number;
  trial: boolean;
}

/** What an organization had put in and held after one commit. Times are Unix milliseconds. */
export interface Holdings {
  at: number;
  /** Paid for credit or time, less what went back other than as goodwill or owed. */
  funded: number;
  /** How many changes have been undone by a reversal. */
  undone: number;
  credit: number;
  carried: number;
  subscriptionId: string | null;
  status: string | null;
  periods: HeldPeriod[];
  /** When a change that this commit paid for was priced. */
  pricedAt: number | null;
}

// An observer in the simulation's own database: every commit with an event leaves a snapshot.
const OBSERVER = `
  CREATE TABLE history (id serial, organization_id text, holdings json);

  CREATE FUNCTION ms(timestamptz) RETURNS bigint LANGUAGE sql
    RETURN (extract(epoch FROM $1) * 1000)::bigint;

  CREATE FUNCTION snapshot(org text, at timestamptz, priced_at timestamptz) RETURNS void
  LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO history (organization_id, holdings) SELECT org, json_build_object(
      'at', ms(at), 'pricedAt', ms(priced_at), 'credit', o.credit_balance,
      'carried', o.carried_amount, 'subscriptionId', s.id, 'status', s.status,
      'undone', (SELECT count(*) FROM refunds WHERE organization_id = org AND undid_change),
      'funded', (
        SELECT coalesce(sum(received_amount), 0) FROM payments
        WHERE organization_id = org AND effect IN ('credit', 'subscription')
      ) - (
        SELECT coalesce(sum(CASE WHEN goodwill THEN time_taken
          WHEN undid_change THEN time_taken - credit_returned ELSE r.amount - owed END), 0)
        FROM refunds r JOIN payments p ON p.id = r.payment_id
        WHERE r.organization_id = org AND effect IN ('credit', 'subscription')
          AND (r.status = 'processed' OR r.status = 'pending' AND source = 'operator'
            -- It returned more credit than the time it took, and failing does not take that away.
            OR time_taken < credit_returned
            -- A chargeback overtook it, and the gateway paid both: what it took back stays taken.
            OR credit_taken + time_taken + owed > 0
              AND EXISTS (SELECT FROM flags WHERE key = 'refund_unbooked:' || r.id))
      ),
      'periods', (
        SELECT coalesce(json_agg(json_build_object('plan', plan, 'seats', seats, 'cycle', cycle,
          'start', ms(starts_at), 'end', ms(ends_at), 'days', days, 'trial', trial) ORDER BY starts_at), '[]')
        FROM periods WHERE subscription_id = s.id AND NOT closed))
    FROM organizations o LEFT JOIN subscriptions s ON s.id = o.subscription_id WHERE o.id = org;
  END $$;

  CREATE FUNCTION observe() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM snapshot(organization_id, max(created_at), min((data ->> 'createdAt')::timestamptz)
      FILTER (WHERE type = 'payment.succeeded' AND data ->> 'purpose' = 'change'))
    FROM added GROUP BY organization_id;
    RETURN NULL;
  END $$;

  CREATE TRIGGER observe AFTER INSERT ON events REFERENCING NEW TABLE AS added
    FOR EACH STATEMENT EXECUTE FUNCTION observe();

  -- Renewal charges that the gateway denied knowing after five minutes. They end with no event.
  CREATE TABLE denied (reference text);

  CREATE FUNCTION note_denied() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO denied VALUES (NEW.reference);
    RETURN NULL;
  END $$;

  CREATE TRIGGER note_denied AFTER UPDATE OF status ON payments FOR EACH ROW
    WHEN (NEW.status = 'unsent' AND NEW.resolved_at >= NEW.opened_at + interval '5 minutes')
    EXECUTE FUNCTION note_denied()`;

export async function recordHistory(world: World): Promise<void> {
  await world.bed.ctx.pool.query(OBSERVER);
}

/** Each organization's snapshots in order, ending with one of how it stands now. */
export async function readHistory(world: World): Promise<{ id: string; history: Holdings[] }[]> {
  await world.query("SELECT snapshot(id, $1, NULL) FROM organizations", new Date(world.now));
  return world.query(
    `SELECT organization_id AS id, json_agg(holdings ORDER BY id) AS history
     FROM history GROUP BY organization_id`,
  );
}
