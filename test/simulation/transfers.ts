import { assignTransfer } from "@/lib/billing/transfers/assign";
import { noteCharges } from "@/lib/billing/transfers/charges";
import { pullTransfers } from "@/lib/billing/transfers/pull";
import { receiveTransfers } from "@/lib/billing/transfers/receive";
import { reverseTransfer } from "@/lib/billing/transfers/reverse";
import type { Context } from "@/lib/context";
import type { SubscriptionView } from "@/lib/contract/subscription";
import type { PaybillView } from "@/lib/contract/transfers";
import { describeBill } from "./bills";
import { inProcess } from "./process";
import type { Random } from "./random";
import { deliver, look, submit, type Turn } from "./requests";
import { DAY, HOUR, MINUTE, type World } from "./world";

const MOST_SHILLINGS = 250_000;

const operate = (world: World, random: Random, work: (ctx: Context) => Promise<unknown>) =>
  inProcess(world, random, { calls: 40 }, work);

/** What the simulation's statements say that M-Pesa charged the seller for a payment. */
export const paybillCharge = (amount: number): number => Math.floor(amount / 200);

/** The seller imports a statement of every payment so far, with its charge and any reversal. */
export async function importStatement(world: World, random: Random): Promise<void> {
  const rows = await world.bed.sandbox.listPaybillPayments({});
  const receipts = rows.map(({ receipt, amount, account, paidAt }) => ({
    receipt,
    amount,
    account,
    channel: "paybill" as const,
    paidAt: new Date(paidAt),
  }));
  const reversals = [...world.seen.pushed].flatMap(([original, { reversed: amount }]) =>
    amount && rows.some(({ receipt }) => receipt === original)
      ? [{ receipt: `R${original}`, original, amount }]
      : [],
  );
  const charges = rows.map(({ receipt, amount }) => ({ receipt, amount: paybillCharge(amount) }));
  await operate(world, random, async (ctx) => {
    await receiveTransfers(ctx, receipts, "statement");
    await noteCharges(ctx, charges);
    for (const reversal of reversals) await reverseTransfer(ctx, reversal);
  });
}

/** Safaricom's confirmation comes once, twice or never. Pull and a statement may bring it too. */
function report({ world, random }: Turn, confirmation: object): void {
  const path = `/v1/webhooks/paybill/${world.bed.ctx.settings.transfers?.callbackSecret}/confirmation`;
  const request = { method: "POST", path, headers: {}, body: JSON.stringify(confirmation) };
  const times = random.pick([0, 1, 1, 1, 2]);
  if (times === 0) world.tally.add("confirmation dropped");
  for (let time = 0; time < times; time++) {
    world.after(0, () => deliver(world, random.fork(`confirm ${time}`), request, { calls: 40 }));
  }
  const soon = (): number => random.pick([0, MINUTE, HOUR]);
  if (random.chance(0.6))
    world.after(soon(), () => operate(world, random.fork("pull"), pullTransfers));
  if (random.chance(0.2)) world.after(soon(), () => importStatement(world, random.fork("import")));
}

async function send(turn: Turn, accountNumber: string, shillings: number): Promise<void> {
  const { world, org, random } = turn;
  const mistyped = random.chance(0.15);
  const account = mistyped
    ? random.pick(["", "rent", accountNumber.slice(1)])
    : random.pick([accountNumber, accountNumber.replace(/..../, "$& ").replaceAll("0", "o")]);
  const amount = Math.min(MOST_SHILLINGS, Math.max(1, shillings));
  const payer = random.pick(["person", "hashed", "business", "standing_order"] as const);
  const { receipt, confirmation } = await world.bed.sandbox.payBill({ account, amount, payer });
  const pushed = { owner: mistyped ? null : org.organizationId, reversed: 0, moved: false };
  world.seen.pushed.set(receipt, pushed);
  report(turn, confirmation);

  const later = random.pick([MINUTE, DAY, 5 * DAY]);
  if (random.chance(mistyped ? 0.8 : 0.1)) {
    // Staff can pick the wrong customer too.
    const kenyan = world.orgs.filter(({ currency }) => currency === "KES");
    const { organizationId } = mistyped && random.chance(0.8) ? org : random.pick(kenyan);
    world.after(later, () => {
      pushed.moved = true;
      return operate(world, random.fork("assign"), (ctx) =>
        assignTransfer(ctx, receipt, organizationId),
      );
    });
  }
  if (random.chance(0.12)) {
    const part = Math.round(100 * amount * random.pick([1, 1, 0.5]));
    world.after(later, () => {
      pushed.reversed = part;
      return importStatement(world, random.fork("reversal"));
    });
  }
}

/** Mostly what is due, as the page shows it. Now and then too little, too much, or with cents. */
export async function pushMoney(turn: Turn): Promise<void> {
  const { random } = turn;
  const paybill = await look<PaybillView>(turn, "/v1/billing/paybill");
  const subscription = await look<SubscriptionView>(turn, "/v1/billing/subscription");
  if (!paybill) return;
  const due = paybill.order?.amountDue ?? subscription?.nextCharge?.amountDue ?? 1000;
  const amount = random.pick([due, due, due, due, Math.round(due / 2), due + 500, due + 0.5]);
  await send(turn, paybill.accountNumber, amount);
}

export async function orderByTransfer(turn: Turn): Promise<void> {
  const { world, random } = turn;
  const bill = await describeBill(turn, random.pick(["purchase", "change", "renewal"]));
  // Many more seats, since a bill that credit covers places no order.
  const larger = bill.seats && { seats: Number(bill.seats) + 100, when: "now" };
  await submit(turn, "POST /v1/billing/checkout", {
    ...bill,
    ...(larger || {}),
    method: "transfer",
  });
  if (random.chance(0.1)) return;
  const delay = random.pick([0, 0, 0, HOUR, 2 * DAY, 16 * DAY]);
  world.after(delay, () => pushMoney({ ...turn, random: random.fork("push") }));
}
