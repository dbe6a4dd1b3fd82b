import { DAY, type World } from "../world";
import { type Commit, describe, type HeldPeriod, type History, paymentsIn } from "./history";
import { COUPONS, covers, currencyOf, discountOn, price } from "./prices";
import { pricesSoFar, surchargeAt, total } from "./prices";

const wholePrice = ({ price, discount }: HeldPeriod): number => price + (discount?.amount ?? 0);

const termsOf = ({ plan, seats, cycle }: HeldPeriod): string => [plan, seats, cycle].join();

/** The check on value takes each period at its stored price, so this is what vouches for that. */
function isPricedByTheRules(world: World, period: HeldPeriod): boolean {
  const { discount } = period;
  const whole = wholePrice(period);
  if (!pricesSoFar(world, period).includes(whole)) return false;
  if (!discount) return true;
  const { code, amount } = discount;
  return covers(code, period) && amount === discountOn(whole, code, period);
}

function checkRenewal(world: World, { before, after }: Commit): void {
  const [last, next] = [before.periods.at(-1), after.periods.at(-1)];
  if (!last || !next) return;
  const report = (rule: string): void => world.breach(rule, describe({ before, after }));
  if (termsOf(last) === termsOf(next)) {
    const repriced = wholePrice(next) !== wholePrice(last);
    const warned = world.seen.priceEdits.some(
      ({ currency, moves, at }) =>
        moves && currency === currencyOf(next) && at + 30 * DAY <= next.start,
    );
    if (repriced && !warned) report("A subscriber keeps their price, unless moved 30 days before");
    if (repriced) world.tally.add("renewed at a moved price");
    else if (wholePrice(next) !== price(next, surchargeAt(world, currencyOf(next), after.at))) {
      world.tally.add("renewed at a kept price");
    }
  }
  if (!last.discount) return;
  const { code, nth } = last.discount;
  const lasts = covers(code, next) && nth < (COUPONS[code]?.periods ?? Infinity);
  world.tally.add(lasts ? "renewed with a coupon" : "renewed after a coupon ended");
  if (lasts !== (next.discount?.code === code)) report("A coupon lasts for its periods");
}

/** Only a change to fewer seats may keep an earlier rate. */
function checkChange(world: World, { before, after }: Commit): void {
  const [old, now] = [before.periods.at(-1), after.periods.at(-1)];
  if (!old || !now || after.pricedAt === null) return;
  if (now.plan === old.plan && now.cycle === old.cycle && now.seats < old.seats) return;
  if (wholePrice(now) === price(now, surchargeAt(world, currencyOf(now), after.pricedAt))) return;
  world.breach("A change is at the price of its day", describe({ before, after }));
}

/** How long an organization has lived under a coupon, and has paid to. */
function daysDiscounted({ commits }: History, code: string): number {
  const spans = commits.flatMap(({ after }, index) => {
    const until = commits[index + 1]?.after.at ?? Infinity;
    return after.periods
      .filter(
        ({ discount, trial }) => after.status === "active" && !trial && discount?.code === code,
      )
      .map(({ start, end }) => Math.max(0, Math.min(end, until) - Math.max(start, after.at)));
  });
  return total(spans) / DAY;
}

export function checkPrices(world: World, histories: History[]): void {
  const automatic = new Set(world.seen.automaticCharges.map(({ reference }) => reference));
  for (const history of histories) {
    for (const commit of history.commits) {
      if (!commit.after.periods.every((period) => isPricedByTheRules(world, period))) {
        world.breach("A period costs a listed price, less its coupon", describe({ ...commit }));
      }
      for (const { reference, purpose, appliedTo } of paymentsIn(commit.after)) {
        if (appliedTo !== "subscription") continue;
        if (automatic.has(reference)) checkRenewal(world, commit);
        if (purpose === "change") checkChange(world, commit);
      }
    }
    for (const [code, { periods = Infinity }] of Object.entries(COUPONS)) {
      const days = daysDiscounted(history, code);
      if (days > 0) world.tally.add("coupon redeemed");
      if (days <= periods * 31) continue;
      world.breach("A coupon lasts for its periods", `${history.id}: ${code} for ${days} days`);
    }
  }
}
