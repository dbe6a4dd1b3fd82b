import type { Terms } from "@/lib/pricing/catalog";
import { ask, submit, type Turn } from "./requests";
import { SECOND } from "./world";

const SEATS = [1, 2, 3, 10, 11, 20, 50, 51, 120, 501];

export const anyTerms = ({ org, random }: Turn): Terms => ({
  plan: org.currency === "PHP" ? "pro" : random.pick(["core", "growth", "scale"]),
  seats: random.pick(SEATS),
  cycle: random.chance(0.1) ? "yearly" : "monthly",
});

/** The terms that the organization is on or has scheduled; any, when it never had some. */
export async function ownTerms(turn: Turn): Promise<Terms> {
  const [terms] = await turn.world.query<Terms>(
    `SELECT coalesce(s.scheduled_plan, p.plan) AS plan, coalesce(s.scheduled_seats, p.seats) AS seats,
       coalesce(s.scheduled_cycle, p.cycle) AS cycle
     FROM organizations o JOIN subscriptions s ON s.id = o.subscription_id
     JOIN periods p ON p.subscription_id = s.id AND NOT p.closed
     WHERE o.id = $1 ORDER BY p.starts_at LIMIT 1`,
    turn.org.organizationId,
  );
  return terms ?? anyTerms(turn);
}

export async function savedMethod(
  { world, org, random }: Turn,
  only?: "card",
): Promise<string | undefined> {
  const methods = await world.query<{ id: string }>(
    `SELECT id FROM payment_methods WHERE organization_id = $1 AND removed_at IS NULL
       AND channel = coalesce($2, channel) ORDER BY id`,
    org.organizationId,
    only,
  );
  return random.pick(methods)?.id;
}

async function pay(turn: Turn, way: string, metadata: object, amount?: number): Promise<void> {
  const { world, org, random } = turn;
  const paymentMethodId = way === "saved_method" ? await savedMethod(turn) : undefined;
  const reply = await submit(turn, "POST /v1/billing/pay", {
    method: way === "saved_method" && !paymentMethodId ? "card" : way,
    paymentMethodId,
    phone: org.phone,
    amount,
    metadata: { ...metadata, key: random.name },
  });
  const reference = reply?.body.reference;
  if (!reference || !random.chance(0.3)) return;
  world.after(3 * SECOND, () => ask(turn, `GET /v1/billing/payments/${reference}`));
}

const anyWay = ({ random }: Turn): string =>
  random.pick(["card", "mobile_money", "saved_method", "saved_method"]);

async function purchase(turn: Turn, { plan, seats, cycle }: Terms): Promise<void> {
  const { world, org, random } = turn;
  const metadata = { type: "mail_subscription", plan, seats, billingCycle: cycle };
  if (random.chance(0.12)) return pay(turn, "credit", metadata);
  if (org.currency === "KES") return pay(turn, anyWay(turn), metadata);

  const interval = cycle === "yearly" ? "annually" : "monthly";
  const route = "POST /api/v1/maya/create-subscription-checkout";
  const checkoutId = (await submit(turn, route, { interval, seats }))?.body.checkoutId;
  if (!checkoutId || !random.chance(0.5)) return;
  world.after(3 * SECOND, () => ask(turn, "POST /api/v1/maya/verify-session", { checkoutId }));
}

export const buy = (turn: Turn): Promise<void> => purchase(turn, anyTerms(turn));
export const renew = async (turn: Turn): Promise<void> => purchase(turn, await ownTerms(turn));

export const subscribe = (turn: Turn): Promise<void> =>
  purchase(turn, { ...anyTerms(turn), cycle: "monthly" });

export const topUp = (turn: Turn): Promise<void> =>
  pay(turn, anyWay(turn), { type: "credit_topup" }, turn.random.pick([3, 98, 199, 1000, 6000]));

export const payOneOff = (turn: Turn): Promise<void> =>
  pay(turn, anyWay(turn), { description: "Setup" }, turn.random.between(3, 5000));

export async function anyChange(turn: Turn): Promise<Terms> {
  const own = await ownTerms(turn);
  return turn.random.chance(0.3) ? { ...own, seats: own.seats + 1 } : anyTerms(turn);
}

export async function change(turn: Turn, when: "now" | "period_end"): Promise<void> {
  const terms = await anyChange(turn);
  await submit(turn, "POST /v1/billing/upgrade", {
    newPlan: terms.plan,
    newSeats: terms.seats,
    newCycle: terms.cycle,
    when,
    paymentMethodId: await savedMethod(turn, "card"),
  });
}

export async function changeMethod(turn: Turn): Promise<void> {
  const { random } = turn;
  const id = await savedMethod(turn);
  if (!id || random.chance(0.2)) {
    await ask(turn, "PATCH /v1/billing/preferences", { promptsEnabled: random.chance(0.7) });
  } else if (random.chance(0.3)) await ask(turn, `DELETE /v1/billing/methods/${id}`);
  else await ask(turn, `POST /v1/billing/methods/${id}/default`);
}

/** The bank starts or stops declining, challenging or sitting on the organization's cards. */
export function changeBankMood({ world, org, random }: Turn): Promise<void> {
  const behavior = random.pick([
    "succeed",
    "succeed",
    "decline",
    "decline",
    "challenge",
    "pending",
  ]);
  const code = random.pick(["insufficient_funds", "insufficient_funds", "expired_card"]);
  const command = world.bed.sandbox.setCard({ email: org.email, behavior, code });
  return world.atGateway(`bank set to ${behavior}`, command);
}
