import { outageAt } from "../outages";
import type { Try } from "../witness";
import { DAY, HOUR, type Org, type World } from "../world";
import { type Commit, describe, type History, type Holdings, hasEvent } from "./history";
import { total } from "./prices";

const GRACE = 7 * DAY;
const EXTENDED = "Extended grace gives access for every day that staff added";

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

/** The least that an extension promises: its days, from the end of grace or else from now. */
function extendedTo(org: Org, { before, after }: Commit, graceEnd: number): number {
  const from = before.status === "suspended" ? after.at : Math.max(after.at, graceEnd);
  return from + org.graceDays * DAY;
}

function checkOrganization(world: World, org: Org, { id, commits }: History): void {
  // A renewal falls due anew when a hold is lifted, or when staff give back access.
  let restarted = 0;
  const promised = new Map<number, number>();
  for (const commit of commits) {
    const { before, after } = commit;
    const extended = hasEvent(after, "subscription.grace_extended");
    const reinstated = extended && before.status === "suspended";
    if (reinstated || hasEvent(after, "subscription.released")) restarted = after.at;
    const paidThrough = after.periods.at(-1)?.end ?? 0;
    const due = Math.max(paidThrough, restarted);
    const promise = promised.get(paidThrough) ?? 0;

    if (extended) {
      world.tally.add(`grace extended while ${before.status}`);
      promised.set(paidThrough, extendedTo(org, commit, Math.max(promise, due + GRACE)));
      if (after.status !== "past_due") world.breach(EXTENDED, describe({ ...commit }));
    }
    if (!hasEvent(after, "subscription.suspended")) continue;
    if (promise > 0) world.tally.add("suspended after extended grace");
    if (after.at < promise) world.breach(EXTENDED, describe({ ...commit, promise }));
    const why = unfairness(world, org, due, after);
    if (!why) continue;
    const tries = world.seen.tries.filter((each) => each.organizationId === id && each.at >= due);
    world.breach(
      "Nobody loses access through a failure that is not theirs",
      `${id} was suspended ${why}: ${JSON.stringify({ due, at: after.at, tries })}`,
    );
  }
}

export function checkAccess(world: World, histories: History[]): void {
  for (const history of histories) {
    const org = world.findOrg(history.id);
    if (org) checkOrganization(world, org, history);
  }
}
