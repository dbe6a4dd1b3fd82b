import type { QuoteView } from "@/lib/contract/bills";
import type { ChargeRequest } from "@/lib/gateways/gateway";
import type { World } from "../world";
import { describe, type History, paymentsIn } from "./history";
import { COUPONS, discountOn, minor, pricesSoFar, total } from "./prices";

const AS_QUOTED = "What is charged, and what it buys, is what was quoted";

/** Less than the gateway's minimum is left for the next renewal. */
const MOST_CARRIED = 300;

export function checkQuote(world: World, quote: QuoteView): void {
  const { plan, seats, billingCycle: cycle, amountDue, creditApplied, lines } = quote;
  const terms = { plan, seats, cycle };
  const listed = pricesSoFar(world, terms);
  const renewsAt = (whole: number): boolean =>
    [undefined, ...Object.keys(COUPONS)].some(
      (code) => whole - discountOn(whole, code, terms) === minor(quote.nextAmount),
    );
  const costs = (whole: number): boolean => {
    const discount = discountOn(whole, quote.coupon?.code, terms);
    const beyondPrice = minor(amountDue + creditApplied) - (whole - discount);
    // A renewal collects what was carried.
    const fits = beyondPrice > -MOST_CARRIED && (quote.for === "renewal" || beyondPrice <= 0);
    return fits && discount === minor(quote.discount);
  };
  const addsUp =
    total(lines.map(({ amount }) => minor(amount))) === minor(amountDue) &&
    listed.some(renewsAt) &&
    // A change's sum is judged with the time that it buys.
    (quote.for === "change" || listed.some(costs));
  if (!addsUp) world.breach("A quote adds up, at a listed price", JSON.stringify(quote));
}

/** Just before the gateway gets it. Less is fair only if the bill has fallen since its quote. */
export async function checkCharge(
  world: World,
  quote: QuoteView,
  { reference, amount }: ChargeRequest,
  quoteAgain: () => Promise<QuoteView | undefined>,
): Promise<void> {
  const quoted = minor(quote.amountDue);
  world.seen.quotes.set(reference, quote);
  if (amount === quoted) return world.tally.add("charged as quoted");
  if (amount < quoted && (await quoteAgain())?.amountDue !== quote.amountDue) {
    return world.tally.add("charged less than quoted, as the bill had fallen");
  }
  const nearby = await world.query(
    `SELECT reference, purpose, flow, status, amount::text, credit_applied::text, created_at,
       (SELECT json_agg(latest) FROM (
         SELECT description, amount, created_at FROM ledger_entries
         WHERE organization_id = p.organization_id AND account = 'credit' ORDER BY id DESC LIMIT 4
       ) latest WHERE p.reference = $1) AS credit_entries
     FROM payments p
     WHERE organization_id = (SELECT organization_id FROM payments WHERE reference = $1)
     ORDER BY id DESC LIMIT 4`,
    reference,
  );
  world.breach(AS_QUOTED, `${reference} asked for ${amount}: ${JSON.stringify({ quote, nearby })}`);
}

/** What each bill did once it was paid. */
export async function checkBills(world: World, histories: History[]): Promise<void> {
  const rows = await world.query<{ reference: string; saved: boolean }>(
    "SELECT reference, method_id IS NOT NULL AS saved FROM payments WHERE pay_link_id IS NOT NULL",
  );
  const byLink = new Map(rows.map(({ reference, saved }) => [reference, saved]));
  for (const { before, after } of histories.flatMap(({ commits }) => commits)) {
    for (const payment of paymentsIn(after)) {
      const { reference, plan, seats, billingCycle, purpose, periodStart } = payment;
      const detail = describe({ payment, before, after });
      if (byLink.get(reference) || (byLink.has(reference) && before.cancels && !after.cancels)) {
        world.breach("A pay link saves no method and lifts no cancellation", detail);
      }
      if (payment.appliedTo !== "subscription") continue;

      const trial = before.periods.find((period) => period.trial && period.end > after.at);
      if (trial && before.status === "trial" && purpose !== "change") {
        world.tally.add("paid during a trial");
        const kept = Date.parse(periodStart ?? "") === trial.end;
        if (!kept) world.breach("Paying during a trial keeps the rest of it", detail);
      }

      const quote = world.seen.quotes.get(reference);
      if (!quote) continue;
      world.tally.add(`paid a quoted ${byLink.has(reference) ? "link" : quote.for}`);
      // A link names no bill, so it pays the renewal as that stands, for no more than was shown.
      if (byLink.has(reference)) continue;
      const terms = [quote.for, quote.plan, quote.seats, quote.billingCycle].join();
      if ([purpose, plan, seats, billingCycle].join() !== terms) world.breach(AS_QUOTED, detail);
    }
  }
}
