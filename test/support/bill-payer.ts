import { expect } from "vitest";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { advance } from "@/lib/billing/renewals/advance";
import { asOwner, callApi } from "./call-api";
import type { OrgOptions } from "./organizations";
import { eat, PHONE } from "./payer";
import type { TestBed } from "./test-bed";

export const bill = (kind: string, plan: string, seats: number, billingCycle = "monthly") => ({
  for: kind,
  plan,
  seats,
  billingCycle,
});
export const RENEWAL = { for: "renewal" };
export const BY_CARD = { method: "card" };
export const BY_MPESA = { method: "mobile_money", phone: PHONE };

/** An organization that pays through the quote and checkout routes, from 1 April 2027 at 09:00. */
export async function billPayer(bed: TestBed, options?: OrgOptions) {
  bed.setNow(eat("2027-04-01 09:00"));
  const org = await bed.createOrg(options);
  const { organizationId } = org;
  const headers = asOwner(org);
  const send = (method: string, path: string, body?: object) =>
    callApi(bed.ctx, headers, `${method} /v1/billing/${path}`, body);
  const read = async (path: string) => {
    const reply = await send("GET", path);
    expect(reply.status, reply.error).toBe(200);
    return reply.data;
  };
  const start = async (body: object, path = "checkout") => {
    const reply = await send("POST", path, body);
    expect(reply.status, reply.error).toBe(200);
    return reply.reference as string;
  };
  const stored = (reference: string) =>
    bed.ctx.db.payment.findUniqueOrThrow({ where: { reference } });

  // Maya takes a reference without its prefix.
  const atGateway = async (reference: string) =>
    (await stored(reference)).gateway === "maya" ? reference.slice(3) : reference;

  /** The payer pays at the gateway, and never comes back to the page. */
  async function complete(reference: string, card = {}) {
    const { flow, checkoutUrl } = await stored(reference);
    if (flow === "prompt") await bed.sandbox.approvePrompt({ reference });
    if (flow === "checkout") await bed.sandbox.payCheckout({ checkout: checkoutUrl, ...card });
    await reconcile(bed.ctx, reference);
    return reference;
  }

  return {
    ...org,
    send,
    read,
    start,
    complete,
    pay: async (body: object, card?: object) => complete(await start(body), card),
    quote: (query: object) => read(`quote?${new URLSearchParams(query as never)}`),
    subscription: () => read("subscription"),
    topUp: async (amount: number, card?: object) =>
      complete(
        await start({ ...BY_CARD, amount, metadata: { type: "credit_topup" } }, "pay"),
        card,
      ),
    /** What the gateway was asked for, in major units. */
    asked: async (reference: string) =>
      (await bed.sandbox.listTransactions({ reference: await atGateway(reference) }))[0]
        .requestedMinor / 100,
    /** Moves time on, and does what the worker would on the way. */
    async liveUntil(time: string) {
      const until = new Date(eat(time));
      for (;;) {
        const live = await bed.ctx.db.subscription.findFirst({
          where: { organizationId, nextStepAt: { lte: until } },
        });
        if (!live) break;
        if (live.nextStepAt > bed.ctx.now()) bed.setNow(live.nextStepAt);
        const { kind } = await advance(bed.ctx, organizationId);
        if (kind !== "done" && kind !== "idle") break;
      }
      bed.setNow(until);
    },
    /** The mail that is queued, oldest first. */
    async notices(kind?: string) {
      const { rows } = await bed.ctx.pool.query(
        `SELECT payload -> 'notice' AS notice FROM graphile_worker._private_jobs
         WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' IS NOT NULL ORDER BY id`,
        [organizationId],
      );
      return rows.map(({ notice }) => notice).filter((notice) => !kind || notice.kind === kind);
    },
  };
}

export type BillPayer = Awaited<ReturnType<typeof billPayer>>;
