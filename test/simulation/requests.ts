import { handleApi } from "@/lib/api";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { minor } from "./checks/prices";
import { maybeSpoilCall } from "./faults";
import { inProcess, type OnCall, type ProcessOptions } from "./process";
import type { Random } from "./random";
import { HOUR, type Org, SECOND, type World } from "./world";

/** One operation of one organization, with choices of its own. */
export interface Turn {
  world: World;
  org: Org;
  random: Random;
}

export interface Reply {
  status: number;
  body: { code?: string; reference?: string; message?: string; checkoutId?: string; data?: object };
}

interface Message {
  method: string;
  path: string;
  headers: Record<string, string>;
  body?: string;
}

/** Through the real API. Null when no answer came, because the process died. */
export async function deliver(
  world: World,
  random: Random,
  { path, ...init }: Message,
  options: ProcessOptions = { calls: 8 },
): Promise<Reply | null> {
  const ending = await inProcess(world, random, options, (ctx) =>
    handleApi(ctx, new Request(new URL(path, ctx.settings.appUrl), init)),
  );
  if (ending.died || !(ending.value instanceof Response)) return null;
  const { status, headers } = ending.value;
  world.tally.add(`reply ${status}`);
  if (headers.has("idempotent-replayed")) world.tally.add("reply replayed");
  if (status === 500 || status === 503) {
    const id = headers.get("x-request-id") ?? "";
    const logged = world.bed.logs().split("\n");
    const cause = logged.find((line) => line.includes(id));
    world.breach("Nothing fails unless it is killed", `${init.method} ${path}: ${cause}`);
  }
  return { status, body: (await ending.value.json()) as Reply["body"] };
}

function message({ token, organizationId }: Org, route: string, body?: object): Message {
  const [method = "", path = ""] = route.split(" ");
  const headers = { authorization: `Bearer ${token}`, "x-organization-id": organizationId };
  return { method, path, headers, body: body && JSON.stringify(body) };
}

/** A reply's `data`, from a process that is never killed. Undefined when it is refused. */
export async function look<Data>(
  { world, org, random }: Turn,
  path: string,
  signedOut?: "signed out",
): Promise<Data | undefined> {
  const request = { ...message(org, `GET ${path}`), ...(signedOut && { headers: {} }) };
  const reply = await deliver(world, random.fork(path), request, { calls: Infinity });
  return reply?.body.data as Data | undefined;
}

/** Whatever a payer does on the billing page, it then shows them the next charge. */
async function onPage<T>(turn: Turn, act: () => Promise<T>): Promise<T> {
  const { seen } = turn.world;
  const from = seen.tick();
  const result = await act();
  const shown = (await look<SubscriptionView>(turn, "/v1/billing/subscription"))?.nextCharge;
  const next = shown ? { amount: minor(shown.amountDue), at: Date.parse(shown.dueAt) } : null;
  const { organizationId } = turn.org;
  seen.tellings.push({ organizationId, by: "the page", next, from, until: seen.tick() });
  return result;
}

/** `route` is a verb and a path. */
export const ask = (turn: Turn, route: string, body?: object): Promise<Reply | null> =>
  onPage(turn, () => deliver(turn.world, turn.random.fork(route), message(turn.org, route, body)));

/** Under an Idempotency-Key: sometimes twice at once, again when unanswered, and again later. */
export async function submit(
  turn: Turn,
  route: string,
  body?: object,
  onCall?: OnCall,
): Promise<Reply | null> {
  const { world, org, random } = turn;
  const key = random.name;
  const request = message(org, route, body);
  request.headers["idempotency-key"] = key;
  const impatient = body !== undefined && (await maybeSpoilCall(world, random, org));

  const noteCall: OnCall = async (call, charge) => {
    if (charge) world.noteReference(key, charge.reference);
    await onCall?.(call, charge);
  };

  const isKeyRemembered = world.whileKeyLasts();
  let tries = 0;
  const send = async (): Promise<Reply | null> => {
    if (!isKeyRemembered()) return null;
    if (++tries > 1) world.tally.add("request repeated under its key");
    const own = random.fork(`try ${tries}`);
    const options = { calls: 36, onCall: noteCall, impatient: impatient && tries === 1 };
    const reply = await onPage(turn, () => deliver(world, own, request, options));
    if (reply) noteReply(world, key, reply);
    else if (own.chance(0.9)) world.after(0, send);
    return reply;
  };
  if (random.chance(0.08)) world.after(random.pick([SECOND, HOUR]), send);
  const replies = await Promise.all(random.chance(0.08) ? [send(), send()] : [send()]);
  return replies[0] ?? null;
}

function noteReply(world: World, key: string, { body }: Reply): void {
  const { reference, code, message = "" } = body;
  if (code === "idempotency_key_reused")
    world.breach("One key gives one charge", `${key}: ${code}`);
  // `payment_pending` may name another request's payment, which is in the way of this one.
  if (!reference || code === "payment_pending") return;
  world.noteReference(key, reference);
  if (code === "gateway_error") world.toldPaid.set(reference, false);
  if (/successfully|You now have/.test(message)) world.toldPaid.set(reference, true);
}
