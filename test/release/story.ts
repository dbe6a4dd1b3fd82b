import { JOBS } from "./dump";
import type { Installation, Sender } from "./installation";
import { cookieName, sealSession, signIn } from "./product";
import { nextJobAt, work } from "./worker";

/** A time of 2026 in Nairobi, given as "11-10 10:00". */
export const on = (time: string): Date => new Date(`2026-${time.replace(" ", "T")}+03:00`);

export const [START, END] = [on("09-01 09:00"), on("11-10 10:00")];
export const PASSWORD = "demo lantern gravel orbit 4172";
export const SUBJECT = "demo-subject";
export const addressOf = (name: string): string => `${name}@example.com`;

/** What the demo's users hold outside the database. */
export interface Keepsakes {
  organizations: Record<string, Required<Sender>>;
  /** The references of the payments that were left open, by organization. */
  open: Record<string, string>;
  /** Each queued mail, as its address and kind. */
  mails: string[];
  /** The ids of the events that the webhook endpoint has yet to get. */
  undelivered: string[];
  repeats: { name: string; request: string; body: object; key: string; reply: object }[];
  cookie: string;
  revokedToken: string;
  webhookSecret: string;
}

export const plan = (name: string, seats: number, billingCycle = "monthly") => ({
  metadata: { type: "mail_subscription", plan: name, seats, billingCycle },
});
export const topUp = (amount: number) => ({ amount, metadata: { type: "credit_topup" } });

/** The moves that a story is made of. An organization goes by the state that it is left in. */
export function storyteller(app: Installation, setClock: (time: Date) => void) {
  const kept = { organizations: {}, repeats: [] } as unknown as Keepsakes;
  const skipped: string[] = [];

  async function admin(...args: string[]): Promise<string> {
    const { code, output } = await app.admin(...args);
    if (code === 1) throw new Error(`admin ${args.join(" ")} failed: ${output}`);
    return output;
  }
  async function org(name: string, currency = "KES") {
    const options = ["--name", `Demo ${name}`, "--owner", addressOf(name), "--currency", currency];
    return (kept.organizations[name] ??= JSON.parse(await admin("create-org", ...options)));
  }
  const call = async (name: string, request: string, body?: object, headers?: object) =>
    app.call(await org(name), request, body, headers);
  const pay = async (name: string, body: object): Promise<string> =>
    (await call(name, "POST /v1/billing/pay", { method: "card", ...body })).reference;
  const cardOf = async (name: string) => (await call(name, "GET /v1/billing/methods")).data[0].id;

  return {
    kept,
    skipped,
    admin,
    org,
    call,
    pay,
    cardOf,
    work: () => work(app, skipped),
    /** Lets time pass, with a worker running. */
    async until(time: string) {
      for (const end = on(time); new Date() < end; await work(app, skipped)) {
        const next = await nextJobAt(app);
        setClock(next && next < end ? next : end);
      }
    },
    async buy(name: string, body: object = plan("core", 10), checkout = {}) {
      const reference = await pay(name, body);
      await app.sandbox.payCheckout({ checkout: reference, ...checkout });
      await work(app, skipped);
      return reference;
    },
    async buyByMpesa(name: string, phone: string) {
      const reference = await pay(name, { method: "mobile_money", phone, ...plan("core", 10) });
      await app.sandbox.approvePrompt({ reference });
      await work(app, skipped);
    },
    async change(name: string, newPlan: string, newSeats: number, when = "now") {
      const body = {
        newPlan,
        newSeats,
        newCycle: "monthly",
        when,
        paymentMethodId: await cardOf(name),
      };
      return app.send(await org(name), "POST /v1/billing/upgrade", body);
    },
    /** Sends a request under an idempotency key, and keeps what a repeat of it needs. */
    async once(name: string, request: string, body: object) {
      const key = `demo-key-${kept.repeats.length}`;
      const reply = await call(name, request, body, { "idempotency-key": key });
      kept.repeats.push({ name, request, body, key, reply });
      return reply;
    },
    async signUp(name: string) {
      const credentials = { email: addressOf(name), password: PASSWORD };
      await app.call({}, "POST /v1/users", { ...credentials, name: `Demo ${name}` });
      const sealed = await sealSession(app.ctx.settings, await signIn(app.ctx, credentials));
      return `${cookieName(app.ctx.settings, "session")}=${sealed}`;
    },
  };
}

export async function listUnfinished({ ctx }: Installation) {
  const rows = async (text: string) => (await ctx.pool.query({ text, rowMode: "array" })).rows;
  const open = await rows(`
    SELECT replace(name, 'Demo ', ''), reference FROM payments JOIN organizations o ON o.id = organization_id
    WHERE status IN ('pending', 'unsent')`);
  const mails = await rows(`
    SELECT coalesce(payload ->> 'to', o.billing_email, u.email) || ' ' ||
      coalesce(payload ->> 'kind', payload -> 'notice' ->> 'kind')
    FROM ${JOBS} LEFT JOIN organizations o ON o.id = payload ->> 'organizationId'
    LEFT JOIN memberships m ON m.organization_id = o.id AND role = 'owner'
    LEFT JOIN users u ON u.id = m.user_id WHERE task = 'send_mail'`);
  const undelivered = await rows(
    "SELECT event_id FROM webhook_deliveries WHERE delivered_at IS NULL",
  );
  return { open: Object.fromEntries(open), mails: mails.flat(), undelivered: undelivered.flat() };
}
