import { localDay } from "./calendar";
import { describeTerms, type Coupon, type PricedTerms } from "./catalog";
import {
  type Currency,
  formatCount,
  formatMoney,
  minimumCharge,
  type Minor,
  roundingStep,
  sum,
} from "./money";
import { type Line, type PartDay, type Period } from "./period";
import { daysLeft, newPeriod, onTerms, periodLines, valueLeft } from "./period";
import { beforeDiscount, withCoupon } from "./coupon";

/** How a sum is paid: from credit first, then by a charge, unless that would be too small. */
export interface Funding {
  creditApplied: Minor;
  amountDue: Minor;
  carried: Minor;
}

export interface ChangeQuote extends Funding {
  unusedCredit: Minor;
  newCharge: Minor;
  /** What coupons took off `newCharge`. */
  discount: Minor;
  /** The paid time afterwards. */
  periods: readonly Period[];
  creditIssued: Minor;
  daysLeft: number;
  daysInPeriod: number;
  startsNewPeriod: boolean;
  nextBillingDate: Date;
  /** They add up to `newCharge − unusedCredit`. */
  lines: Line[];
}

export interface ChangeRequest {
  /** The current period, then any paid ahead. */
  periods: readonly [Period, ...Period[]];
  /** It waits for the end of the paid time, so nothing is charged or credited now. */
  later?: boolean;
  /** Before any discount. Each period keeps its own, if its coupon covers these terms. */
  target: PricedTerms;
  /** One that is redeemed with this change. */
  coupon?: Coupon;
  credit: Minor;
  currency: Currency;
  now: Date;
}

export function fund(total: Minor, credit: Minor, currency: Currency): Funding {
  const creditApplied = Math.min(total, credit - (credit % roundingStep(currency)));
  const rest = total - creditApplied;
  const carried = rest < minimumCharge(currency) ? rest : 0;
  return { creditApplied, amountDue: rest - carried, carried };
}

/**
 * The paid time on new terms. Periods on the same cycle keep their dates, up to any that is not.
 * With none, a period starts now, or when a running trial ends.
 */
export function periodsAfterChange(
  change: Pick<ChangeRequest, "periods" | "target" | "coupon" | "now" | "currency">,
): { periods: Period[]; fresh: Period | null } {
  const { periods, target, coupon, now, currency } = change;
  const firstNth = periods[0].trial ? 0 : 1;
  const reprice = ({ discount }: Period, index: number): PricedTerms =>
    coupon
      ? withCoupon(target, coupon, firstNth + index)
      : withCoupon(target, discount, discount?.nth ?? 0);
  const firstOther = periods.findIndex(({ cycle, trial }) => !trial && cycle !== target.cycle);
  const kept = periods
    .slice(0, firstOther === -1 ? undefined : firstOther)
    .map((period, index) => onTerms(period, reprice(period, index)));
  if (firstOther === -1 || kept.some(({ trial }) => !trial)) return { periods: kept, fresh: null };
  const start = kept[0]?.end ?? now;
  const terms = reprice(periods[firstOther] ?? periods[0], firstOther);
  const fresh = newPeriod(terms, start, localDay(start, currency), currency);
  return { periods: [...kept, fresh], fresh };
}

/** The one calculation behind both the preview of a change and its charge. */
export function quoteChange(request: ChangeRequest): ChangeQuote {
  const { periods, later, credit, currency, now } = request;
  const [current] = periods;
  const after = later ? { periods, fresh: null } : periodsAfterChange(request);
  const startsNewPeriod = after.fresh !== null;
  const partDay = startsNewPeriod ? "used" : partDayFor(request, after.periods[0]?.price ?? 0);

  const prorate = (all: readonly Period[]): Line[] =>
    later
      ? []
      : all.filter(({ trial }) => !trial).map((each) => proratedLine(each, now, partDay, currency));
  const charges = after.fresh ? periodLines(after.fresh, currency) : prorate(after.periods);
  const credits = prorate(periods);
  const newCharge = sum(charges.map(({ amount }) => amount));
  const whole = prorate(after.periods.map((each) => onTerms(each, beforeDiscount(each))));
  const wholeCharge = after.fresh ? request.target.price : sum(whole.map(({ amount }) => amount));
  const unusedCredit = sum(credits.map(({ amount }) => amount));

  return {
    unusedCredit,
    newCharge,
    ...fund(Math.max(0, newCharge - unusedCredit), credit, currency),
    discount: Math.max(0, wholeCharge - newCharge),
    periods: after.periods,
    creditIssued: Math.max(0, unusedCredit - newCharge),
    daysLeft: daysLeft(current, now, partDay),
    daysInPeriod: current.days,
    startsNewPeriod,
    nextBillingDate: (after.periods.at(-1) ?? current).end,
    lines: [
      ...charges,
      ...credits.map((line) => ({
        description: `Unused ${line.description}`,
        amount: 0 - line.amount,
      })),
    ],
  };
}

/**
 * A part day never counts in favour of someone who switches back and forth. So when the price falls
 * it counts as used, unless two prices are so close that rounding would pay out more for that.
 */
function partDayFor({ periods: [current], currency, now }: ChangeRequest, price: Minor): PartDay {
  const saving = (partDay: PartDay): Minor =>
    valueLeft(current, now, partDay, currency) -
    valueLeft({ ...current, price }, now, partDay, currency);
  return price < current.price && saving("used") <= saving("left") ? "used" : "left";
}

function proratedLine(period: Period, now: Date, partDay: PartDay, currency: Currency): Line {
  const days = `${formatCount(daysLeft(period, now, partDay))} of ${period.days} days`;
  const coupon = period.discount ? ` with coupon ${period.discount.code}` : "";
  const ahead = period.start > now ? ", paid ahead" : "";
  return {
    description: `${describeTerms(period)}: ${days} at ${formatMoney(period.price, currency)}${coupon}${ahead}`,
    amount: valueLeft(period, now, partDay, currency),
  };
}

/** The lines that lead from a sum to what is charged for it. */
export function fundingLines({ creditApplied, carried }: Omit<Funding, "amountDue">): Line[] {
  return [
    { description: "Paid from credit", amount: -creditApplied },
    { description: "Too small to charge: carried to the next renewal", amount: -carried },
  ].filter(({ amount }) => amount !== 0);
}
