import type { SubscriptionView } from "@/lib/contract/subscription";
import { look, type Turn } from "./requests";
import { insist, succeeds } from "./staff";
import { DAY, MINUTE } from "./world";
import type { Pushed } from "./witness";

/** What may happen to money after staff have recorded it. */
type Sequel = (turn: Turn, receipt: string, pushed: Pushed, shillings: number) => Promise<unknown>;

const bounce: Sequel = (turn, receipt, pushed, shillings) => {
  pushed.reversed = 100 * shillings;
  return insist(turn, { path: `transfers/${receipt}/reverse` });
};

const unassign: Sequel = (turn, receipt, pushed) => {
  pushed.owner = null;
  return insist(turn, { path: `transfers/${receipt}/unassign` });
};

/** No gateway can send it back, so staff do, and record that. */
const refundByHand: Sequel = async (turn, receipt, pushed, shillings) => {
  const { world, random } = turn;
  const [payment] = await world.query<{ reference: string }>(
    "SELECT reference FROM transfers JOIN payments p ON p.id = payment_id WHERE receipt = $1",
    receipt,
  );
  const amount = Math.ceil(shillings * random.pick([0.25, 1]));
  const body = { amount, manual: true, goodwill: random.chance(0.25) };
  if (payment && (await succeeds(turn, { path: `payments/${payment.reference}/refunds`, body }))) {
    pushed.reversed = 100 * amount;
    world.tally.add("transfer refunded by hand");
  }
};

/** A bank transfer, a cheque or a withholding certificate, which only staff can tell of. */
export async function recordByHand(turn: Turn): Promise<void> {
  const { world, org, random } = turn;
  const subscription = await look<SubscriptionView>(turn, "/v1/billing/subscription");
  const due = subscription?.nextCharge?.amountDue || 1000;
  const amount = Math.ceil(due * random.pick([1, 1, 0.05, 1.5]));
  const receipt = `BANK${100_000 + world.seen.recorded.size}`;
  const { organizationId } = org;
  const pushed: Pushed = { owner: organizationId, reversed: 0, moved: false };
  world.seen.recorded.set(receipt, 100 * amount);
  world.seen.pushed.set(receipt, pushed);
  const channel = random.pick(["bank", "cheque", "withholding"]);
  await insist(turn, { path: "transfers", body: { receipt, amount, channel, organizationId } });

  const sequel = random.pick([bounce, unassign, refundByHand, null, null]);
  if (!sequel) return;
  const later = { ...turn, random: random.fork("sequel") };
  world.after(random.pick([MINUTE, 5 * DAY]), () => sequel(later, receipt, pushed, amount));
}
