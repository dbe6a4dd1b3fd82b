import { isDeepStrictEqual } from "node:util";
import { DAY, type World } from "../world";
import { describe, type History, type Holdings } from "./history";
import { dayRate, paidBeyond, roundingStep, worthAfter } from "./prices";

/** What a commit gave in credit and time beyond what was paid for it. Negative when it gave less. */
function gain(before: Holdings, after: Holdings): number {
  // A missed period keeps its dates, so paying for it also pays for the days since it began.
  const renewed = before.subscriptionId === after.subscriptionId && after.status === "active";
  const from = Math.min(after.at, (renewed && before.periods.at(-1)?.end) || after.at);
  const time = worthAfter(after, from) - worthAfter(before, from);
  const net = ({ credit, carried, funded, granted }: Holdings): number =>
    credit - carried - funded - granted;
  return time + net(after) - net(before);
}

/** What the stated rounding allows: nothing, unless the commit repriced or took back paid time. */
function allowance(before: Holdings, after: Holdings): { gain: number; loss: number } {
  const [old, now] = [paidBeyond(before, after.at), paidBeyond(after, after.at)];
  const repriced = old.filter((period) => !now.some((kept) => isDeepStrictEqual(kept, period)));
  const [first] = repriced;
  if (!first) return { gain: 0.01, loss: 0.01 };

  const rounding = roundingStep(first) * repriced.length;
  const withPartDay = repriced.filter((p) => p.start <= after.at || (p.end - p.start) % DAY !== 0);
  const dearest = Math.max(...[...old, ...now].map(dayRate));
  const partDays = withPartDay.length * dearest;
  // A price holds for a day while its charge is confirmed.
  const waited = (dearest * Math.min(DAY, after.at - (after.pricedAt ?? after.at))) / DAY;
  // A reversal counts the day under way as unused. Otherwise a part day never favours the payer.
  const undid = after.undone > before.undone;
  const reversed = undid || after.funded < before.funded;
  // Undoing a change of cycle bills the days since at the earlier plan's rate, which may be higher.
  const restored = undid ? now.find(({ cycle }) => cycle !== first.cycle) : undefined;
  const dearer = restored ? Math.max(0, dayRate(restored) - dayRate(first)) : 0;
  const rebilled = (dearer * Math.max(0, after.at - first.start)) / DAY;
  // A day that went by while the change was being confirmed was paid for and never had.
  const neverHad = (after.undoneAfterWait - before.undoneAfterWait) * dearest;
  return {
    gain: rounding + waited + neverHad + (reversed ? partDays : 0),
    loss: rounding + waited + partDays + rebilled,
  };
}

function isWellFormed({ periods }: Holdings): boolean {
  return periods.every(({ start, end, days, cycle, trial }, index) => {
    const [least, most] = cycle === "yearly" ? [365, 366] : [28, 31];
    const fits = trial || (days >= least && days <= most);
    return fits && end - start <= days * DAY && start === (periods[index - 1]?.end ?? start);
  });
}

/** Commit by commit, so that the rounding of one change cannot hide a fault in another. */
export function checkValue(world: World, histories: History[]): void {
  for (const { id, commits } of histories) {
    world.tally.add("commits valued", commits.length);
    for (const { before, after } of commits) {
      const [gained, allowed] = [gain(before, after), allowance(before, after)];
      const report = (rule: string): void =>
        world.breach(rule, `${id}: ${describe({ gained, allowed, before, after })}`);
      if (gained > allowed.gain) report("Nobody holds more than they paid for");
      if (-gained > allowed.loss) report("Nobody loses what they paid for");
      if (!isWellFormed(after)) report("Periods follow each other, each a month or a year long");
    }
  }
}
