import { deliver, type Reply, type Turn } from "./requests";
import { HOUR, type Org, SECOND } from "./world";

interface StaffCall {
  /** Under /v1/operator. */
  path: string;
  body?: object;
}

function post(
  { world, random }: Turn,
  { path, body = {} }: StaffCall,
  { key, calls = 36 }: { key?: string; calls?: number } = {},
): Promise<Reply | null> {
  const headers = { ...world.serviceKey, ...(key && { "idempotency-key": key }) };
  const request = { method: "POST", path: `/v1/operator/${path}`, headers };
  return deliver(world, random, { ...request, body: JSON.stringify(body) }, { calls });
}

/** Under an Idempotency-Key: sometimes twice at once, again when unanswered, and again later. */
async function order(turn: Turn, call: StaffCall, onDone?: () => void): Promise<void> {
  const { world, random } = turn;
  const isKeyRemembered = world.whileKeyLasts();
  let tries = 0;
  const send = async (): Promise<void> => {
    if (!isKeyRemembered()) return;
    if (++tries > 1) world.tally.add("staff's request repeated under its key");
    const own = { ...turn, random: random.fork(`${call.path} ${tries}`) };
    const reply = await post(own, call, { key: `${random.name} ${call.path}` });
    if (!reply) world.after(0, send);
    else if (reply.status < 300) onDone?.();
  };
  if (random.chance(0.1)) world.after(random.pick([SECOND, HOUR]), send);
  await Promise.all(random.chance(0.1) ? [send(), send()] : [send()]);
}

/** For a call that is safe to repeat with no key: it is sent until an answer comes. */
export async function insist(turn: Turn, call: StaffCall): Promise<Reply> {
  const next = { ...turn, random: turn.random.fork(call.path) };
  return (await post(next, call)) ?? insist(next, call);
}

/** Whether it was done. Its process is never killed, so the answer is certain. */
export const succeeds = async (turn: Turn, call: StaffCall): Promise<boolean> =>
  (await post(turn, call, { calls: Infinity }))?.status === 200;

/** Someone from the list of unpaid subscriptions, or else the turn's own organization. */
async function anyOverdue({ world, org, random }: Turn): Promise<Org> {
  const overdue = await world.query<{ id: string }>(
    `SELECT organization_id AS id FROM subscriptions
     WHERE status IN ('past_due', 'suspended') ORDER BY organization_id`,
  );
  return world.findOrg(random.pick(overdue)?.id) ?? org;
}

function adjustCredit(turn: Turn, { organizationId }: Org, amount: number): Promise<void> {
  const note = `Grant ${turn.random.name}`;
  const grant = { organizationId, amount: 100 * amount, confirmed: false };
  turn.world.seen.grants.set(note, grant);
  const path = `organizations/${organizationId}/credit${amount < 0 ? "/take-back" : ""}`;
  return order(turn, { path, body: { amount: Math.abs(amount), note } }, () => {
    grant.confirmed = true;
  });
}

/** Staff may think better of it, and ask for some of it back, all of it, or more than they gave. */
export async function grantCredit(turn: Turn): Promise<void> {
  const { world, random } = turn;
  const org = random.chance(0.3) ? await anyOverdue(turn) : turn.org;
  const amount = random.pick(org.currency === "KES" ? [2, 250, 1000, 9000] : [2, 10, 200]);
  await adjustCredit(turn, org, amount);
  if (random.chance(0.5)) return;
  const back = amount * random.pick([0.5, 1, 1, 2]);
  world.after(random.pick([0, HOUR]), () =>
    adjustCredit({ ...turn, random: random.fork("back") }, org, -back),
  );
}

export async function extendGrace(turn: Turn): Promise<void> {
  const { organizationId, graceDays: days } = await anyOverdue(turn);
  await order(turn, { path: `organizations/${organizationId}/grace`, body: { days } });
}

export const cancel = (turn: Turn): Promise<void> =>
  order(turn, { path: `organizations/${turn.org.organizationId}/cancel` }, () =>
    turn.world.tally.add("cancelled by staff"),
  );

/** One of the latest, which may be unsigned, refused, refunded or corrected already. */
export async function correctInvoice(turn: Turn): Promise<void> {
  const { world, org, random } = turn;
  const latest = await world.query<{ id: string }>(
    `SELECT id FROM invoices WHERE organization_id = $1 AND kind = 'invoice' AND total > 0
     ORDER BY number DESC LIMIT 3`,
    org.organizationId,
  );
  const id = random.pick(latest)?.id;
  const body = { legalName: `Demo Buyer ${random.between(1, 999)} Ltd` };
  if (id) await order(turn, { path: `invoices/${id}/correct`, body });
}
