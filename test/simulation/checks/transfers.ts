import { paybillCharge } from "../transfers";
import type { World } from "../world";
import { total } from "./prices";

const ONCE = "Pushed money is in our books once, less charges and what went back";

interface Booked {
  receipt: string;
  status: string;
  owner: string | null;
  /** What its payment holds now, or what it has in suspense. */
  held: number;
}

const BOOKED = `
  SELECT t.receipt, t.status::text, t.organization_id AS owner, (CASE t.status
    WHEN 'unmatched' THEN t.amount - t.reversed_amount
    ELSE coalesce(p.received_amount - p.refunded_amount, 0) END)::float AS held
  FROM transfers t LEFT JOIN payments p ON p.id = t.payment_id`;

const POSTED = `
  SELECT coalesce(sum(l.amount), 0)::float AS posted
  FROM ledger_entries l LEFT JOIN payments p ON p.id = l.payment_id
  WHERE account = 'gateway' AND (l.organization_id IS NULL OR p.flow = 'transfer')`;

export async function checkTransfers(world: World): Promise<void> {
  const ours = new Map((await world.query<Booked>(BOOKED)).map((row) => [row.receipt, row]));
  const paybill = await world.bed.sandbox.listPaybillPayments({});
  const recorded = [...world.seen.recorded].map(([receipt, amount]) => ({ receipt, amount }));
  const kept = [...paybill, ...recorded].map(({ receipt, amount }) => {
    const [booked, pushed] = [ours.get(receipt), world.seen.pushed.get(receipt)];
    const left = amount - (pushed?.reversed ?? 0);
    const detail = JSON.stringify({ amount, pushed, booked });
    if (booked?.held !== left) world.breach(ONCE, detail);
    if (left > 0 && !pushed?.moved && booked?.owner !== pushed?.owner) {
      world.breach(
        "Pushed money goes to the account that was typed, or waits for a person",
        detail,
      );
    }
    return left;
  });
  const [{ posted } = { posted: NaN }] = await world.query<{ posted: number }>(POSTED);
  const expected = total(kept) - total(paybill.map(({ amount }) => paybillCharge(amount)));
  if (posted !== expected || ours.size !== kept.length) {
    world.breach(ONCE, `${expected} in ${kept.length} there, ${posted} in ${ours.size} here`);
  }
}
