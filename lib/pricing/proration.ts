import { localDay } from "./calendar";
import { describeTerms, type PricedTerms, termsOf } from "./catalog";
import { type Currency, formatCount, formatMoney, minimumCharge, type Minor, sum } from "./money";
import { type Line, type PartDay, type Period } from "./period";
import { daysLeft, newPeriod, periodLine, valueLeft } from "./period";

/** How a sum is paid: from credit first, then by a charge, unless that would be too small. */
export interface Funding {
  creditApplied: Minor;
  amountDue: Minor;
  carried: Minor;
}

export interface ChangeQuote extends Funding {
  unusedCredit: Minor;
  newCharge: Minor;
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
  /** Nothing is charged or credited, and no date moves: a trial, or a change for later. */
  free: boolean;
  target: PricedTerms;
  credit: Minor;
  currency: Currency;
  now: Date;
}

export function fund(total: Minor, credit: Minor, currency: Currency): Funding {
  const creditApplied = Math.min(total, credit);
  const rest = total - creditApplied;
  const carried = rest < minimumCharge(currency) ? rest : 0;
  return { creditApplied, amountDue: rest - carried, carried };
}

/** The periods that keep their dates under new terms: those on its cycle, up to any that is not. */
export function periodsKept<P extends Period>(periods: readonly P[], target: PricedTerms): P[] {
  const firstOther = periods.findIndex(({ cycle }) => cycle !== target.cycle);
  const kept = firstOther === -1 ? periods : periods.slice(0, firstOther);
  return kept.map((period) => ({ ...period, ...termsOf(target) }));
}

/** The one calculation behind both the preview of a change and its charge. */
export function quoteChange(request: ChangeRequest): ChangeQuote {
  const { periods, free, target, credit, currency, now } = request;
  const [current] = periods;
  const kept = free ? periods : periodsKept(periods, target);
  const startsNewPeriod = kept.length === 0;
  const partDay = startsNewPeriod ? "used" : partDayFor(request);

  const fresh = newPeriod(target, now, localDay(now, currency), currency);
  const prorated = (period: Period): Line => proratedLine(period, now, partDay, currency);
  const newLines = startsNewPeriod ? [periodLine(fresh, currency)] : kept.map(prorated);
  const charges = free ? [] : newLines;
  const credits = free ? [] : periods.map(prorated);
  const newCharge = sum(charges.map(({ amount }) => amount));
  const unusedCredit = sum(credits.map(({ amount }) => amount));

  return {
    ...fund(Math.max(0, newCharge - unusedCredit), credit, currency),
    unusedCredit,
    newCharge,
    creditIssued: Math.max(0, unusedCredit - newCharge),
    daysLeft: daysLeft(current, now, partDay),
    daysInPeriod: current.days,
    startsNewPeriod,
    nextBillingDate: (kept.at(-1) ?? fresh).end,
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
function partDayFor({ periods: [current], target, currency, now }: ChangeRequest): PartDay {
  const saving = (partDay: PartDay): Minor =>
    valueLeft(current, now, partDay, currency) -
    valueLeft({ ...current, price: target.price }, now, partDay, currency);
  return target.price < current.price && saving("used") <= saving("left") ? "used" : "left";
}

function proratedLine(period: Period, now: Date, partDay: PartDay, currency: Currency): Line {
  const days = `${formatCount(daysLeft(period, now, partDay))} of ${period.days} days`;
  const ahead = period.start > now ? ", paid ahead" : "";
  return {
    description: `${describeTerms(period)}: ${days} at ${formatMoney(period.price, currency)}${ahead}`,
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
