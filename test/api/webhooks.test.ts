import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addEndpoint, removeEndpoint } from "@/lib/messaging/webhooks/endpoints";
import { cardSubscriber, newPayer } from "@/test/support/payer";
import { startReceiver } from "@/test/support/receiver";
import { type Stack, startStack } from "@/test/support/stack";

let stack: Stack;
beforeAll(async () => void (stack = await startStack({ env: { WORKER_CONCURRENCY: "4" } })));
afterAll(() => stack.close());

async function admin(...args: string[]) {
  const { code, stdout, stderr } = await stack.admin("webhooks", ...args);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test(
  "an endpoint gets signed events that match the event list, again on replay, and none once removed",
  { timeout: 180_000 },
  async () => {
    const receiver = await startReceiver();
    const { id, secret } = await admin("add", receiver.url);
    const payer = await cardSubscriber(stack);
    await payer.post("cancel");
    await expect.poll(() => receiver.requests.length).toBe(4);

    const verified = (from = 0) =>
      receiver.requests
        .slice(from)
        .map(({ body, headers }) => new Webhook(secret).verify(body, headers) as any);
    const newestFirst = verified().sort((a, b) => (a.id < b.id ? 1 : -1));
    expect(newestFirst).toEqual(await payer.read("events"));
    expect(receiver.requests.map(({ headers }) => headers["webhook-id"])).toEqual(
      verified().map((event) => event.id),
    );
    expect(newestFirst).toMatchObject([
      {
        type: "subscription.cancellation_scheduled",
        timestamp: "2027-04-01T06:00:00.000Z",
        organizationId: payer.organizationId,
        actor: { type: "user", id: payer.userId, email: payer.email },
        data: { cancelAtPeriodEnd: true },
      },
      { type: "invoice.issued", data: { total: 1000, number: expect.stringMatching(/^INV-\d{6}$/) } },
      { type: "payment.succeeded", data: { amount: 1000, currency: "KES" } },
      { type: "subscription.created", data: { plan: "core", seats: 10, hasAccess: true } },
    ]);

    expect(await admin("replay", "--event", newestFirst[1].id)).toEqual({ queued: 1 });
    await expect.poll(() => verified(4)).toEqual([newestFirst[1]]);
    const [deliveries, endpoints] = await Promise.all([
      admin("deliveries", "--since", "2020-01-01", "--limit", "1"),
      admin("list"),
    ]);
    expect(deliveries).toMatchObject([
      { eventId: newestFirst[0].id, status: "delivered", lastResult: "HTTP 204" },
    ]);
    expect(endpoints).toEqual([
      { id, url: receiver.url, createdAt: expect.any(String), undelivered: 0 },
    ]);

    await admin("remove", id);
    await payer.post("resume");
    expect(await stack.ctx.db.webhookDelivery.count()).toBe(4);
    await receiver.close();
  },
);

test("a replay must say what to send", async () => {
  const [nothing, vague] = await Promise.all([
    stack.admin("webhooks", "replay"),
    stack.admin("webhooks", "replay", "--since", "01/04/2027"),
  ]);
  expect(nothing).toMatchObject({ code: 1, stderr: expect.stringContaining("--undelivered") });
  expect(vague).toMatchObject({ code: 1, stderr: expect.stringContaining("2027-04-01") });
});

test("the event list pages, filters by type and keeps to one organization", async () => {
  const [payer, other] = await Promise.all([cardSubscriber(stack), newPayer(stack)]);
  await payer.post("cancel");
  const list = async (query: string) => (await payer.api.get(`/v1/billing/events?${query}`)).body;

  expect(await list("limit=2&page=2")).toMatchObject({
    data: [{ type: "payment.succeeded" }, { type: "subscription.created" }],
    paging: { page: 2, limit: 2, total: 4, totalPages: 2 },
  });
  expect(await list("type=Payment.Succeeded")).toMatchObject({
    data: [{ type: "payment.succeeded" }],
    paging: { total: 1 },
  });
  expect((await list("type=payment")).details.type).toContain("payment.succeeded");
  expect(await other.read("events")).toEqual([]);
});

test("an endpoint that hangs holds one of four slots, and the other jobs go on", async () => {
  const [dead, healthy] = await Promise.all([startReceiver(), startReceiver()]);
  dead.answer = () => {};
  const { id } = await addEndpoint(stack.ctx, dead.url);
  await addEndpoint(stack.ctx, healthy.url);
  const payer = await cardSubscriber(stack);
  for (const action of ["cancel", "resume", "cancel", "resume"]) await payer.post(action);

  await expect.poll(() => healthy.requests.length).toBe(7);
  expect(await payer.mails()).toHaveLength(5);
  const timedOut = await stack.ctx.db.webhookDelivery.count({
    where: { endpointId: id, attempts: { gt: 0 } },
  });
  expect(dead.requests.length - timedOut).toBeLessThanOrEqual(1);
  await removeEndpoint(stack.ctx, id);
  await Promise.all([dead.close(), healthy.close()]);
});
