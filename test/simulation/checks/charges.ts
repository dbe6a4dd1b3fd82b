import type { PaymentSummary } from "@/sandbox/commands/summaries";
import type { AutomaticCharge, Telling } from "../witness";
import type { World } from "../world";
import type { History } from "./history";

const iso = (at: number): string => new Date(at).toISOString();

/** Those that may have been the payer's latest news when the charge was decided. */
function lastTold(tellings: Telling[], charge: AutomaticCharge): Telling[] {
  const own = tellings.filter((each) => each.organizationId === charge.organizationId);
  const surelyKnown = own.filter(({ until }) => until < charge.from);
  const since = Math.max(0, ...surelyKnown.map(({ from }) => from));
  return own.filter(({ from, until }) => until > since && from < charge.until);
}

/** The organization's last few commits before a charge, to show what changed its sum or date. */
function leadingUpTo({ organizationId, at }: AutomaticCharge, histories: History[]): string {
  const commits = histories.find(({ id }) => id === organizationId)?.commits ?? [];
  return commits
    .filter(({ after }) => after.at <= at)
    .slice(-6)
    .map(
      ({ after }) =>
        `\n    ${iso(after.at)} ${after.events.map(({ type }) => type).join()}: credit ${after.credit}`,
    )
    .join("");
}

export function checkSurprises(world: World, histories: History[]): void {
  for (const charge of world.seen.automaticCharges) {
    const told = lastTold(world.seen.tellings, charge);
    const inTime = told.flatMap(({ next }) => (next && next.at <= charge.at ? next.amount : []));
    if (inTime.some((amount) => charge.amount <= amount)) continue;
    const news = told.map(
      ({ by, next }) => `${by}: ${next ? `${next.amount} at ${iso(next.at)}` : "none"}`,
    );
    world.breach(
      `No automatic charge ${inTime.length > 0 ? "is larger" : "comes earlier"} than the payer was last told`,
      `${charge.organizationId} ${charge.reference}: ${charge.amount} at ${iso(charge.at)}. ${news.join("; ")}${leadingUpTo(charge, histories)}`,
    );
  }
}

/** A card gets a new token each time that it is typed in. */
async function cardsByToken({ bed, orgs }: World): Promise<Map<string | undefined, string>> {
  const cards = await Promise.all(orgs.map(({ email }) => bed.sandbox.listCards({ email })));
  return new Map(cards.flat().map(({ code, email, card }) => [code, `${email} ${card?.number}`]));
}

/** What the product knew of a payment's owner's cards and disputes, for a breach's detail. */
const CARDS_AND_DISPUTES = `
  SELECT p.flow, p.effect, p.method_id, p.method_label, p.paid_at, p.resolved_at,
    (SELECT json_agg(d) FROM disputes d WHERE d.organization_id = p.organization_id) AS disputes,
    (SELECT json_agg(json_build_array(id, last4, disputed, created_at, removed_at))
     FROM payment_methods m WHERE m.organization_id = p.organization_id AND channel = 'card') AS cards
  FROM payments p WHERE reference = $1`;

export async function checkDisputedCards(world: World): Promise<void> {
  const { automaticCharges, disputeRounds, disputesHeard } = world.seen;
  const { sandbox } = world.bed;
  const [cards, payments] = await Promise.all([cardsByToken(world), sandbox.listTransactions()]);
  const automatic = new Set(automaticCharges.map(({ reference }) => reference));
  const cardOf = (payment?: PaymentSummary): string | undefined =>
    payment?.phone ? undefined : cards.get(payment?.authorizationCode);

  for (const [round, dispute] of disputeRounds) {
    const card = cardOf(payments.find(({ reference }) => reference === dispute.reference));
    const heard = disputesHeard.get(round) ?? Infinity;
    if (!card || heard === Infinity) continue;
    world.tally.add("card disputed");
    const paidByHand = payments
      .filter((payment) => cardOf(payment) === card && !automatic.has(payment.reference))
      .map(({ paidAt }) => Date.parse(paidAt ?? ""))
      .filter((at) => at >= dispute.openedAt);
    const cleared = Math.min(dispute.overAt, ...paidByHand);
    for (const { token, from, at, reference } of automaticCharges) {
      if (cards.get(token) !== card || from < heard || at >= cleared) continue;
      const [known] = await world.query<object>(CARDS_AND_DISPUTES, dispute.reference);
      world.breach(
        "No disputed card is charged",
        `${reference} at ${iso(at)}: ${JSON.stringify({ round, ...dispute, ...known })}`,
      );
    }
  }
}
