import { isDeepStrictEqual } from "node:util";
import type { PaymentView, RefundView } from "@/lib/contract/payments";
import { DAY, type World } from "../world";
import type { Commit, HeldPeriod, History, Holdings } from "./history";
import { describe, hasEvent, paymentsIn } from "./history";
import { dayRate, minor, paidBeyond, roundingStep, total, worthAfter } from "./prices";

/** A commit that reversed one payment, and did nothing else with money. */
interface Reversal extends Commit {
  refund: RefundView;
  payment: PaymentView;
  paid: Commit;
  /** The commits between the payment and this. */
  since: Commit[];
  /** All before this. */
  earlier: Commit[];
  /** The operator chose to end the subscription with it. */
  ends: boolean;
}

const holds = ({ status, periods }: Holdings, period: HeldPeriod): boolean =>
  status !== "cancelled" && periods.some((each) => isDeepStrictEqual(each, period));

const running = ({ periods }: Holdings, at: number): HeldPeriod[] =>
  periods.filter(({ end }) => end > at);

/** Whether a commit may have turned paid time into credit, or into other time. */
const converts = ({ before, after }: Commit): boolean =>
  paidBeyond(before, after.at).some((period) => !holds(after, period)) &&
  (!hasEvent(after, "refund.created") ||
    after.credit > before.credit ||
    after.status === "cancelled");

/** The most that the payer can still have of a payment. */
function leftOf({ payment, since, after }: Reversal): number {
  const paid = minor(payment.amount + payment.creditApplied);
  if (payment.appliedTo === "one_off") return 0;
  // A refund that fails comes back as credit, which does not run out.
  const cameBack = since.some((commit) => hasEvent(commit.after, "refund.failed"));
  if (!payment.periodStart || !payment.periodEnd || cameBack) return paid;
  const end = Date.parse(payment.periodEnd);
  // A change during a trial pays for none of the trial's days.
  const trialEnds = since.concat({ before: after, after }).flatMap(({ before }) => before.periods);
  const start = Math.max(
    Date.parse(payment.periodStart),
    ...trialEnds.filter(({ trial, end: over }) => trial && over < end).map((trial) => trial.end),
  );
  const usedUntil = Math.max(start, (since.find(converts)?.after ?? after).at);
  const days = (from: number): number => Math.max(0, Math.ceil((end - from) / DAY));
  return (paid * days(usedUntil)) / Math.max(1, days(start));
}

function takesTooMuch(reversal: Reversal): boolean {
  const { before, after } = reversal;
  const has = (holdings: Holdings): number => holdings.credit + worthAfter(holdings, after.at);
  const cut = paidBeyond(before, after.at).filter((period) => !holds(after, period));
  const allowed = 100 + total(cut.map((period) => roundingStep(period) + dayRate(period)));
  return has(before) - has(after) > leftOf(reversal) + allowed;
}

/** A period that another payment bought with its own money may move up, but keeps its length. */
function cutsAnothersPeriod({ before, after, earlier, payment }: Reversal): boolean {
  const outline = ({ plan, seats, cycle, start, end }: HeldPeriod): string =>
    [plan, seats, cycle, end - start].join();
  const boughtByAnother = (period: HeldPeriod): boolean => {
    const origin = earlier.findLast((commit) => !holds(commit.before, period));
    return paymentsIn(origin?.after).some(
      ({ reference, purpose, creditApplied, periodStart }) =>
        reference !== payment.reference &&
        purpose !== "change" &&
        creditApplied === 0 &&
        Date.parse(periodStart ?? "") === period.start,
    );
  };
  const kept = paidBeyond(after, after.at).map(outline);
  return paidBeyond(before, after.at)
    .filter(boughtByAnother)
    .some((period) => kept.splice(kept.indexOf(outline(period)) >>> 0, 1).length === 0);
}

/** The periods that must come back, if this reverses all of a change that nothing has followed. */
function undoes({ payment, refund, paid, since, after }: Reversal): HeldPeriod[] | null {
  const whole = payment.purpose === "change" && refund.amount === payment.amount;
  const earlier = running(paid.before, after.at);
  if (!whole || payment.appliedTo !== "subscription" || earlier.length === 0) return null;
  const untouched = ({ before, after: next }: Commit): boolean =>
    next.status === "active" &&
    !hasEvent(next, "refund.created") &&
    isDeepStrictEqual(running(before, next.at), running(next, next.at));
  if (!since.every(untouched)) return null;
  // A chargeback cannot be refused, so it must not hand back more time than it takes.
  const gives = worthAfter(paid.before, after.at + DAY) > worthAfter(paid.after, after.at + DAY);
  const nearlyOver = running(paid.after, after.at + DAY).length === 0;
  return refund.source !== "operator" && (gives || nearlyOver) ? null : earlier;
}

function judge(world: World, reversal: Reversal): void {
  const { before, after, payment, ends } = reversal;
  const report = (rule: string): void => world.breach(rule, describe({ payment, before, after }));
  world.tally.add("reversals judged");
  const restored = !ends && undoes(reversal);
  if (restored) {
    world.tally.add("reversals of a whole change judged");
    const back = after.status !== "cancelled" && isDeepStrictEqual(after.periods, restored);
    if (!back) report("Reversing all of a change restores the earlier terms and dates");
  } else if (takesTooMuch(reversal) || (!ends && cutsAnothersPeriod(reversal))) {
    report("A reversal takes only from what it bought");
  }
}

/** Until the renewal has moved again, the payer may only be asked to pay it. */
function checkBroughtForward(world: World, { id, commits }: History): void {
  const due = ({ periods }: Holdings): number => periods.at(-1)?.end ?? 0;
  commits.forEach(({ before, after }, index) => {
    if (!hasEvent(after, "refund.created") || due(after) >= due(before)) return;
    if (after.status === "cancelled") return;
    world.tally.add("renewal brought forward");
    const moved = commits.slice(index).find((later) => due(later.after) !== due(after));
    for (const { organizationId, reference, at } of world.seen.automaticCharges) {
      if (organizationId !== id || at <= after.at || at > (moved?.after.at ?? Infinity)) continue;
      world.breach(
        "A renewal that a reversal brought forward is not charged",
        `${id} ${reference}`,
      );
    }
  });
}

export async function checkReversals(world: World, histories: History[]): Promise<void> {
  const rows = await world.query<{ id: string; goodwill: boolean; ends: boolean }>(
    "SELECT id, goodwill, ends_subscription AS ends FROM refunds",
  );
  const orders = new Map(rows.map((row) => [row.id, row]));
  for (const history of histories) {
    checkBroughtForward(world, history);
    history.commits.forEach((commit, index) => {
      const [event, ...others] = commit.after.events.filter(({ type }) =>
        ["refund.created", "refund.failed", "payment.succeeded"].includes(type),
      );
      if (event?.type !== "refund.created" || others.length > 0) return;
      const refund = event.data as RefundView;
      const { goodwill = false, ends = false } = orders.get(refund.id) ?? {};
      const earlier = history.commits.slice(0, index);
      const own = ({ reference }: PaymentView): boolean => reference === refund.reference;
      const paid = earlier.find(({ after }) => paymentsIn(after).some(own));
      const payment = paymentsIn(paid?.after).find(own);
      // Goodwill takes nothing back, which the check on value sees to.
      if (!paid || !payment || goodwill) return;
      const since = earlier.slice(earlier.indexOf(paid) + 1);
      judge(world, { ...commit, refund, payment, paid, since, earlier, ends });
    });
  }
}
