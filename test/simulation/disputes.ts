import type { Turn } from "./requests";
import { roundOf } from "./witness";
import { DAY, HOUR } from "./world";

interface Dispute {
  id: number;
  reference: string;
  dueAt: number;
}

/** Notes a round that has just begun, and may answer it. One that nobody answers is lost. */
function beginRound(turn: Turn, { id, reference, dueAt }: Dispute, openedAt: number): void {
  const { world, random } = turn;
  const { sandbox } = world.bed;
  const round = { reference, openedAt, overAt: Infinity };
  world.seen.disputeRounds.set(roundOf(id, dueAt), round);

  const lose = (): Promise<void> =>
    world.atGateway(
      "dispute accepted",
      sandbox.resolveDispute({ id, resolution: "merchant-accepted" }),
    );
  const win = (): Promise<void> => {
    const at = world.now;
    const winning = sandbox.resolveDispute({ id, resolution: "declined" }).then(() => {
      round.overAt = at;
      if (random.chance(0.6)) world.after(random.pick([0, HOUR, 9 * DAY]), () => reopen(turn, id));
    });
    return world.atGateway("dispute won", winning);
  };
  const archive = (): Promise<void> => {
    round.overAt = world.now;
    return world.atGateway("dispute archived", sandbox.archiveDispute({ id }));
  };
  const answer = random.pick([null, null, lose, lose, win, win, win, win, archive]);
  if (answer) world.after(random.pick([0, 0, HOUR]), answer);
}

/** The bank's second round. Paystack does not say whether it keeps the id. */
async function reopen({ world, org, random }: Turn, id: number): Promise<void> {
  if (world.calm) return;
  const [turn, at] = [{ world, org, random: random.fork("reopened") }, world.now];
  const reopening = world.bed.sandbox.reopenDispute({ id, newId: random.chance(0.3) });
  await world.atGateway(
    "dispute reopened",
    reopening.then((dispute) => beginRound(turn, dispute, at)),
  );
}

export function openDispute(turn: Turn, reference: string, amountMinor?: number): Promise<void> {
  const { world } = turn;
  const at = world.now;
  const opening = world.bed.sandbox.openDispute({ reference, amountMinor });
  return world.atGateway(
    "dispute opened",
    opening.then((dispute) => beginRound(turn, dispute, at)),
  );
}
