import type { QuoteView } from "@/lib/contract/bills";
import { anyCoupon } from "./catalog";
import { checkCharge, checkQuote } from "./checks/quotes";
import { anyChange, anyTerms, ownTerms, savedMethod } from "./customers";
import type { OnCall } from "./process";
import { ask, deliver, look, type Reply, submit, type Turn } from "./requests";
import { DAY, SECOND } from "./world";

type Bill = Record<string, string | number> & { for: QuoteView["for"] };
type AskForQuote = () => Promise<QuoteView | undefined>;

export async function describeBill(turn: Turn, kind: Bill["for"]): Promise<Bill> {
  if (kind === "renewal") return { for: kind };
  const { random } = turn;
  const choose = kind === "change" ? anyChange : random.chance(0.2) ? ownTerms : anyTerms;
  const { plan, seats, cycle } = await choose(turn);
  const when = kind === "change" && random.chance(0.2) ? "period_end" : "now";
  return { for: kind, plan, seats, billingCycle: cycle, when };
}

function anyMethod({ org, random }: Turn): { method: string; phone?: string } {
  if (org.currency === "PHP" || random.chance(0.4)) return { method: "card" };
  return { method: "mobile_money", phone: random.chance(0.8) ? org.phone : org.otherPhone };
}

/** Shows the quote, has `pay` agree to it, and holds the product to it. */
async function payQuoted(
  turn: Turn,
  askForQuote: AskForQuote,
  pay: (quote: QuoteView, onCall: OnCall) => Promise<Reply | null>,
): Promise<Reply | null> {
  const { world } = turn;
  const quote = await askForQuote();
  if (!quote) return null;
  checkQuote(world, quote);
  return pay(quote, async (_, charge) => {
    if (charge) await checkCharge(world, quote, charge, askForQuote);
  });
}

/** A payer whose prompt is slow to come may ask for another, to the same number or a new one. */
function maybeSendAgain(
  turn: Turn,
  reply: Reply | null,
  again: (turn: Turn, replaces: string) => Promise<unknown>,
): void {
  const { world, random } = turn;
  const { reference, message = "" } = reply?.body ?? {};
  if (!reference || !message.includes("M-Pesa PIN") || !random.chance(0.3)) return;
  world.tally.add("prompt sent again");
  world.after(0, () => again({ ...turn, random: random.fork("again") }, reference));
}

async function checkOut(turn: Turn, bill: Bill, replaces?: string): Promise<void> {
  const { random } = turn;
  const query = new URLSearchParams(Object.entries(bill).map(([key, value]) => [key, `${value}`]));
  const paymentMethodId = random.chance(0.5) ? await savedMethod(turn) : undefined;
  const way = paymentMethodId ? { method: "saved_method", paymentMethodId } : anyMethod(turn);
  const makeDefault = random.pick([undefined, true, false]);
  const reply = await payQuoted(
    turn,
    () => look<QuoteView>(turn, `/v1/billing/quote?${query}`),
    ({ amountDue: expectedAmount, billId }, onCall) => {
      const body = { ...bill, ...(expectedAmount > 0 && way), expectedAmount, billId };
      return submit(turn, "POST /v1/billing/checkout", { ...body, makeDefault, replaces }, onCall);
    },
  );
  if (!replaces) maybeSendAgain(turn, reply, (next, earlier) => checkOut(next, bill, earlier));
}

export async function payBill(turn: Turn, kind: Bill["for"]): Promise<void> {
  const { random } = turn;
  const bill = await describeBill(turn, kind);
  await checkOut(turn, random.chance(0.25) ? { ...bill, coupon: anyCoupon(random) } : bill);
}

export async function subscribeWithCoupon(turn: Turn): Promise<void> {
  const { plan, seats } = anyTerms(turn);
  const coupon = anyCoupon(turn.random);
  await checkOut(turn, { for: "purchase", plan, seats, billingCycle: "monthly", coupon });
}

/** To many more seats, which credit seldom covers. */
export async function upgrade(turn: Turn): Promise<void> {
  const { plan, seats, cycle } = await ownTerms(turn);
  const billingCycle = turn.random.chance(0.2) ? "yearly" : cycle;
  await checkOut(turn, { for: "change", plan, seats: seats + 100, billingCycle });
}

/** Half of those who are offered a trial pay within days, as a purchase or as its renewal. */
export function maybePayDuringTrial({ world, org, random }: Turn): void {
  const turn = { world, org, random: random.fork("trial") };
  if (random.chance(0.5)) return;
  world.after(random.pick([0, DAY]), () => payBill(turn, random.pick(["purchase", "renewal"])));
}

export async function addMethod(turn: Turn): Promise<void> {
  const { random } = turn;
  await ask(turn, "POST /v1/billing/methods", {
    ...anyMethod(turn),
    makeDefault: random.chance(0.5),
    replaces: random.chance(0.3) ? await savedMethod(turn) : undefined,
  });
}

/** Its holder is not signed in, sends no key, and never sees the billing page. */
async function payLink(turn: Turn, link: string, replaces?: string): Promise<void> {
  const { world, random } = turn;
  const path = link.replace(/^.*\/pay\//, "/v1/pay-links/");
  const reply = await payQuoted(
    turn,
    () => look<QuoteView>(turn, path, "signed out"),
    ({ amountDue: expectedAmount }, onCall) => {
      const body = JSON.stringify({ ...anyMethod(turn), expectedAmount, replaces });
      const request = { method: "POST", path: `${path}/checkout`, headers: {}, body };
      return deliver(world, random.fork("link"), request, { calls: 36, onCall });
    },
  );
  const reference = reply?.body.reference;
  if (reference && random.chance(0.3)) {
    world.after(3 * SECOND, () => look(turn, `/v1/pay-link-payments/${reference}`, "signed out"));
  }
  if (!replaces) maybeSendAgain(turn, reply, (next, earlier) => payLink(next, link, earlier));
}

/** By the link in the latest mail, or by one that the payer makes now. */
export async function payByLink(turn: Turn): Promise<void> {
  const { org, random } = turn;
  let link = random.chance(0.5) ? org.mailedLink : undefined;
  link ??= ((await ask(turn, "POST /v1/billing/pay-links"))?.body.data as { url?: string })?.url;
  if (random.chance(0.1)) await ask(turn, "DELETE /v1/billing/pay-links");
  if (link) await payLink(turn, link);
}
