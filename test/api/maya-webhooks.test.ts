import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { audit } from "@/lib/reports/audit/audit";
import { sharedApp, type TestApp } from "@/test/support/app";
import { MAYA, mayaPayer } from "@/test/support/maya-payer";
import { type Stack, startStack } from "@/test/support/stack";

const OUTCOMES = [
  { event: "completed", status: "PAYMENT_SUCCESS", end: "payCheckout", code: null },
  { event: "failed", status: "PAYMENT_FAILED", end: "failCheckout", code: "declined" },
  { event: "expired", status: "PAYMENT_EXPIRED", end: "expireCheckout", code: "expired" },
  { event: "cancelled", status: "PAYMENT_CANCELLED", end: "cancelCheckout", code: "cancelled" },
] as const;
type Outcome = (typeof OUTCOMES)[number];

const FORMS = {
  published: (id: string, { event }: Outcome) => ({ event: `payment.${event}`, data: { id } }),
  bare: (id: string, { status }: Outcome) => ({ id, status }),
};

/** A checkout that only a webhook can settle: its scheduled check is called off. */
async function unwatchedCheckout(app: TestApp) {
  const payer = await mayaPayer(app);
  await app.sandbox.addFault({ kind: "webhook_hold", email: payer.email });
  const { checkoutId, reference } = await payer.checkout();
  await app.ctx.db.payment.update({ where: { reference }, data: { watchUntil: null } });
  const state = async () => {
    const { organizationId } = payer;
    const payment = await app.ctx.db.payment.findUniqueOrThrow({ where: { reference } });
    const events = await app.ctx.db.event.count({
      where: { organizationId, type: { startsWith: "payment." } },
    });
    const invoices = await app.ctx.db.invoice.count({ where: { organizationId } });
    const { plan } = await payer.subscription();
    return { status: payment.status, code: payment.failureCode, events, invoices, plan };
  };
  return { ...payer, checkoutId, state };
}

const settled = ({ code }: Outcome) =>
  code
    ? { status: "failed", code, events: 1, invoices: 0, plan: "free" }
    : { status: "paid", code, events: 1, invoices: 1, plan: "pro" };

describe("with Maya's public keys", () => {
  const app = sharedApp();

  test.each(OUTCOMES)("its own signed $event webhook settles the payment", async (outcome) => {
    const { checkoutId, email, state } = await unwatchedCheckout(app);
    await app.sandbox[outcome.end]({ checkout: checkoutId });
    expect(await app.sandbox.releaseWebhooks({ email })).toContain(200);
    expect(await app.sandbox.resendWebhook({ email, times: 3 })).toEqual([200, 200, 200]);
    await expect.poll(state).toEqual(settled(outcome));
  });

  test("an unsigned body is refused", async () => {
    const reply = await app.client().post(MAYA.webhook, FORMS.published("x", OUTCOMES[0]));
    expect(reply.body.statusCode).toBe(401);
  });
});

describe("without them", () => {
  let app: Stack;
  beforeAll(async () => void (app = await startStack({ env: { MAYA_WEBHOOK_PUBLIC_KEYS: "" } })));
  afterAll(() => app.close());

  async function deliver(body: object, times = 3) {
    const sent = Array.from({ length: times }, () => app.client().post(MAYA.webhook, body));
    for (const { status } of await Promise.all(sent)) expect(status).toBe(200);
  }
  const lookUps = async (email: string) =>
    (await app.sandbox.listCalls({ email })).filter((call) => call.operation === "verify").length;
  const applied = (id: string) =>
    app.ctx.db.inboundWebhook.count({ where: { key: { contains: id }, appliedAt: { not: null } } });

  describe.each(Object.entries(FORMS))("in the %s form", (_name, form) => {
    test.each(OUTCOMES)("$event counts once, whatever follows it", async (outcome) => {
      const { checkoutId, state } = await unwatchedCheckout(app);
      await app.sandbox[outcome.end]({ checkout: checkoutId });
      await deliver(form(checkoutId, outcome));
      await expect.poll(state).toEqual(settled(outcome));

      for (const stale of OUTCOMES.toReversed()) await deliver(form(checkoutId, stale));
      // A claim of money that Maya does not confirm stays open, to be asked about again.
      await expect.poll(() => applied(checkoutId)).toBe(outcome.code ? 3 : 4);
      expect(await state()).toEqual(settled(outcome));
    });

    test("Maya's word beats the webhook's, and a later success counts", async () => {
      const { checkoutId, email, state } = await unwatchedCheckout(app);
      const [completed, failed] = OUTCOMES;
      await deliver(form(checkoutId, completed), 1);
      await expect.poll(() => lookUps(email)).toBeGreaterThan(0);
      expect(await state()).toMatchObject({ status: "pending", plan: "free" });

      await app.sandbox.failCheckout({ checkout: checkoutId });
      await deliver(form(checkoutId, failed));
      await expect.poll(state).toEqual(settled(failed));
      await app.sandbox.payCheckout({ checkout: checkoutId, late: true });
      await deliver(form(checkoutId, completed));
      await expect.poll(state).toEqual({ ...settled(completed), events: 2 });
    });
  });

  test("unknown payments and events get 200, nonsense 400, and the books balance", async () => {
    await deliver(FORMS.published("unknown", OUTCOMES[0]), 1);
    await deliver({ event: "payment.other", data: { id: "unknown" } }, 1);
    expect((await app.client().post(MAYA.webhook, "{")).status).toBe(400);
    expect(await audit(app.ctx)).toMatchObject({ balanced: true, flags: [] });
  });
});
