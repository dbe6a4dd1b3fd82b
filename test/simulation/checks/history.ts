import type { EventType } from "@/lib/contract/events";
import type { PaymentView } from "@/lib/contract/payments";
import type { Terms } from "@/lib/pricing/catalog";
import type { World } from "../world";
import { total } from "./prices";

export interface HeldPeriod extends Terms {
  start: number;
  end: number;
  /** The length that its price is for. */
  days: number;
  trial: boolean;
  /** After the discount. */
  price: number;
  discount: { code: string; amount: number; nth: number } | null;
}

/** What an organization had put in and held after one commit. Times are Unix milliseconds. */
export interface Holdings {
  at: number;
  /** Paid for credit or time, less what went back other than as goodwill or owed. */
  funded: number;
  /** The credit that staff have asked to give, less what they asked back. */
  granted: number;
  /** How many changes have been undone by a reversal. */
  undone: number;
  /** How many of those were priced a day before they were paid, and so charged for that day too. */
  undoneAfterWait: number;
  credit: number;
  carried: number;
  subscriptionId: string | null;
  status: string | null;
  cancels: boolean;
  periods: HeldPeriod[];
  events: { type: EventType; data: object }[];
  /** When a change that this commit paid for was priced. */
  pricedAt: number | null;
}

export interface Commit {
  before: Holdings;
  after: Holdings;
}

/** One organization's commits, in order. */
export interface History {
  id: string;
  commits: Commit[];
}

export const hasEvent = ({ events }: Holdings, type: EventType): boolean =>
  events.some((event) => event.type === type);

/** The payments that succeeded in a commit. */
export const paymentsIn = (after?: Holdings): PaymentView[] =>
  (after?.events ?? []).flatMap(({ type, data }) =>
    type === "payment.succeeded" ? [data as PaymentView] : [],
  );

/** The notes on the credit that staff granted or took back in a commit. */
export const grantsIn = ({ events }: Holdings): string[] =>
  events.flatMap(({ type, data }) =>
    type === "credit.granted" || type === "credit.taken_back"
      ? (data as { note: string }).note
      : [],
  );

/** For a breach's detail, with events by their type alone. */
export const describe = (facts: Commit & Record<string, unknown>): string =>
  JSON.stringify(facts, (key, value: Holdings["events"]) =>
    key === "events" ? value.map(({ type }) => type) : (value ?? undefined),
  );

// An observer in the simulation's own database: every commit with an event leaves a snapshot.
const OBSERVER = `
  CREATE TABLE history (id serial, organization_id text, holdings json);

  CREATE FUNCTION ms(timestamptz) RETURNS bigint LANGUAGE sql
    RETURN (extract(epoch FROM $1) * 1000)::bigint;

  CREATE FUNCTION snapshot(org text, at timestamptz, priced_at timestamptz, events json)
  RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO history (organization_id, holdings) SELECT org, json_build_object(
      'at', ms(at), 'pricedAt', ms(priced_at), 'credit', o.credit_balance,
      'carried', o.carried_amount, 'subscriptionId', s.id, 'status', s.status,
      'cancels', coalesce(s.cancel_at_period_end, false), 'events', events,
      'undone', (SELECT count(*) FROM refunds WHERE organization_id = org AND undid_change),
      'undoneAfterWait', (
        SELECT count(*) FROM refunds r JOIN payments p ON p.id = r.payment_id
        WHERE r.organization_id = org AND undid_change
          AND ceil((ms(p.period_end) - ms(p.created_at)) / 864e5)
            > ceil((ms(p.period_end) - ms(p.period_start)) / 864e5)),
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
          'start', ms(starts_at), 'end', ms(ends_at), 'days', days, 'trial', trial,
          'price', price, 'discount', discount)
          ORDER BY starts_at), '[]')
        FROM periods WHERE subscription_id = s.id AND NOT closed))
    FROM organizations o LEFT JOIN subscriptions s ON s.id = o.subscription_id WHERE o.id = org;
  END $$;

  CREATE FUNCTION observe() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM snapshot(organization_id, max(created_at), min((data ->> 'createdAt')::timestamptz)
      FILTER (WHERE type = 'payment.succeeded' AND data ->> 'purpose' = 'change'),
      json_agg(json_build_object('type', type, 'data', data)))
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

const NOTHING: Holdings = {
  at: 0,
  funded: 0,
  granted: 0,
  undone: 0,
  undoneAfterWait: 0,
  credit: 0,
  carried: 0,
  subscriptionId: null,
  status: null,
  cancels: false,
  periods: [],
  events: [],
  pricedAt: null,
};

/** Each organization's commits, ending with one to how it stands now. */
export async function readHistories(world: World): Promise<History[]> {
  await world.query("SELECT snapshot(id, $1, NULL, '[]') FROM organizations", new Date(world.now));
  const rows = await world.query<{ id: string; snapshots: Holdings[] }>(
    `SELECT organization_id AS id, json_agg(holdings ORDER BY id) AS snapshots
     FROM history GROUP BY organization_id`,
  );
  return rows.map(({ id, snapshots }) => ({
    id,
    commits: snapshots.map((after, index) => {
      const before = snapshots[index - 1] ?? NOTHING;
      const grants = grantsIn(after).map((note) => world.seen.grants.get(note)?.amount ?? 0);
      after.granted = before.granted + total(grants);
      return { before, after };
    }),
  }));
}
