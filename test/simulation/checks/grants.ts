import type { World } from "../world";
import { describe, grantsIn, type History } from "./history";

const ONCE = "Credit that staff grant or take back counts once";

/** The check on value counts each grant at the sum that staff asked for, so it vouches for the sums. */
export function checkGrants(world: World, histories: History[]): void {
  const booked = new Set<string>();
  for (const { id, commits } of histories) {
    for (const commit of commits) {
      for (const note of grantsIn(commit.after)) {
        const isOwn = world.seen.grants.get(note)?.organizationId === id;
        if (!isOwn || booked.has(note)) world.breach(ONCE, `${id}: ${note}`);
        booked.add(note);
        if (commit.after.granted < 0) {
          world.breach("Staff take back no more credit than they granted", describe({ ...commit }));
        }
      }
    }
  }
  for (const [note, { confirmed }] of world.seen.grants) {
    if (confirmed && !booked.has(note)) world.breach(ONCE, `${note} was confirmed, and is lost`);
  }
}
