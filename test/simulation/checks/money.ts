import type { PaymentSummary } from "@/sandbox/commands/summaries";
import type { World } from "../world";

const BY_PAYMENT = "The gateway's money is in our books, payment by payment";
const BY_ORGANIZATION = "The gateway's money is in our books, organization by organization";

interface Booked {
  reference: string;
  currency: string | null;
  received: number;
  refunded: number;
  /** The balance of the ledger's gateway account. */
  posted: number;
  fees: number;
  /** The operator was told that more went back than was paid. */
  overReturned: boolean;
}

const BOOKED = `
  SELECT reference, received_currency AS currency, received_amount::float AS received,
    refunded_amount::float AS refunded, coalesce(posted, 0)::float AS posted,
    coalesce(fees, 0)::float AS fees,
    reference IN (SELECT reference FROM flags WHERE kind = 'refund_unbooked') AS "overReturned"
  FROM payments LEFT JOIN (
    SELECT payment_id, sum(amount) FILTER (WHERE account = 'gateway') AS posted,
      sum(amount) FILTER (WHERE account = 'fees') AS fees
    FROM ledger_entries GROUP BY payment_id
  ) ledger ON payment_id = id WHERE flow <> 'transfer'`;

/** A fee that the payer bore is the gateway's own, coming and going. */
const taken = (payment?: PaymentSummary): number => (payment?.paid ? payment.requestedMinor : 0);

const sellersFee = (payment?: PaymentSummary): number =>
  payment?.paid ? payment.feeMinor - (payment.amountMinor - payment.requestedMinor) : 0;

function returned(payment: PaymentSummary | undefined, booked: Booked | undefined): number {
  if (!payment) return 0;
  const beyondPayment = payment.returnedMinor > taken(payment);
  if (beyondPayment && booked?.overReturned) return booked.refunded;
  const onlyTheFee = payment.returnedMinor <= payment.amountMinor;
  return beyondPayment && onlyTheFee ? taken(payment) : payment.returnedMinor;
}

export async function checkMoney(world: World): Promise<void> {
  const byReference = <T extends { reference: string }>(rows: T[]): Map<string, T> =>
    new Map(rows.map((row) => [row.reference.replace(/^(NI-)?/, "NI-"), row]));
  // The worker opens a checkout that nobody is shown, to learn whether payments can be taken.
  const listed = (await world.bed.sandbox.listTransactions()).filter(
    ({ reference, paid }) => paid || !reference.startsWith("probe-"),
  );
  const [theirs, ours] = [byReference(listed), byReference(await world.query<Booked>(BOOKED))];
  if (theirs.size < listed.length) world.breach(BY_PAYMENT, "A reference was sent twice.");

  const kept = new Map<string, number>();
  for (const reference of new Set([...theirs.keys(), ...ours.keys()])) {
    const [payment, booked] = [theirs.get(reference), ours.get(reference)];
    const [took, gave, fee] = [taken(payment), returned(payment, booked), sellersFee(payment)];
    const agrees =
      booked?.received === took &&
      booked.refunded === gave &&
      booked.fees === fee &&
      booked.posted === took - gave - fee &&
      (took === 0 || booked.currency === payment?.currency);
    if (!agrees) world.breach(BY_PAYMENT, JSON.stringify({ gateway: payment, booked }));
    if (!payment) continue;
    if (world.toldPaid.get(reference) === !payment.paid) {
      world.breach("What a payer is told of a charge is true", JSON.stringify(payment));
    }
    const owner = world.orgs.find(({ organizationId }) => payment.email?.includes(organizationId));
    const account = `${owner?.email ?? payment.email} ${payment.currency}`;
    kept.set(account, (kept.get(account) ?? 0) + took - gave - fee);
    world.tally.add(`minor units of ${payment.currency} taken`, took);
    world.tally.add(`minor units of ${payment.currency} given back`, gave);
  }
  await checkOrganizations(world, kept);
}

/** The gateway knows an organization only by its owner's address, or for a pay link by an alias. */
async function checkOrganizations(world: World, kept: Map<string, number>): Promise<void> {
  const rows = await world.query<{ account: string; balance: number }>(
    `SELECT email || ' ' || currency AS account, sum(amount)::float AS balance
     FROM ledger_entries JOIN memberships USING (organization_id) JOIN users u ON u.id = user_id
     WHERE account = 'gateway' AND payment_id NOT IN (SELECT id FROM payments WHERE flow = 'transfer')
     GROUP BY email, currency`,
  );
  const posted = new Map(rows.map(({ account, balance }) => [account, balance]));
  for (const account of new Set([...kept.keys(), ...posted.keys()])) {
    const [theirs, ours] = [kept.get(account) ?? 0, posted.get(account) ?? 0];
    if (theirs !== ours) world.breach(BY_ORGANIZATION, `${account}: ${theirs} there, ${ours} here`);
  }
}
