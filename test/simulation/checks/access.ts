import { outageAt } from "../outages";
import type { Try } from "../witness";
import { DAY, HOUR, type Org, type World } from "../world";
import { type History, type Holdings, hasEvent } from "./history";
import { total } from "./prices";

const GRACE = 7 * DAY;

/** From each try that met an outage, to the outage's end or the next try. */
const timeLost = (tries: Try[], until: number): number[] =>
  tries.flatMap(({ at, outage }, index) =>
    outage ? Math.min(outage.end, tries[index + 1]?.at ?? until) - at : [],
  );

/** Why a suspension was not the payer's own doing, if it was not. */
function unfairness(world: World, org: Org, due: number, { at }: Holdings): string | null {
  const tries = world.seen.tries
    .filter((each) => each.organizationId === org.organizationId && each.at >= due && each.at <= at)
    .sort((a, b) => a.at - b.at);
  const outage = outageAt(world, org, at);
  const failedLastTry = tries.some((each) => !each.outage && each.at >= due + GRACE - DAY);
  if (outage && outage.only?.length !== 1 && !failedLastTry) return `during ${outage.name}`;

  const lost = timeLost(tries, at);
  if (lost.length > 0) world.tally.add("suspended after an outage");
  // Trouble that lasts under an hour moves no date.
  const grace = at - due - total(lost) + HOUR * lost.length;
  return grace < GRACE ? `after ${(grace / DAY).toFixed(2)} days in which it could pay` : null;
}

export function checkAccess(world: World, histories: History[]): void {
  for (const { id, commits } of histories) {
    const org = world.findOrg(id);
    let released = 0;
    for (const { after } of commits) {
      if (hasEvent(after, "subscription.released")) released = after.at;
      if (!org || !hasEvent(after, "subscription.suspended")) continue;
      const due = after.periods.at(-1)?.end ?? 0;
      const why = unfairness(world, org, Math.max(due, released), after);
      if (!why) continue;
      const tries = world.seen.tries.filter((each) => each.organizationId === id && each.at >= due);
      world.breach(
        "Nobody loses access through a failure that is not theirs",
        `${id} was suspended ${why}: ${JSON.stringify({ due, at: after.at, tries })}`,
      );
    }
  }
}
