import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { writeEvents } from "@/lib/events/write";
import { deliverEvent } from "@/lib/messaging/webhooks/deliver";
import { listDeliveries, replay } from "@/lib/messaging/webhooks/deliveries";
import { addEndpoint, removeEndpoint } from "@/lib/messaging/webhooks/endpoints";
import { firstIdAt, newId } from "@/lib/platform/ids";
import { type Receiver, startReceiver } from "@/test/support/receiver";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let receiver: Receiver;
let endpointId: string;

beforeAll(async () => void (bed = await createTestBed({ now: "2027-04-01T00:00:00Z" })));
afterAll(() => bed.close());
beforeEach(async () => {
  await bed.ctx.pool.query(
    "TRUNCATE events, webhook_endpoints, graphile_worker._private_jobs CASCADE",
  );
  receiver = await startReceiver();
  endpointId = (await addEndpoint(bed.ctx, receiver.url)).id;
});
afterEach(() => receiver.close());

const eventWith = (id: string) =>
  ({ id, type: "subscription.held", actor: { type: "operator" }, data: {} }) as const;

async function happen(eventId = newId("evt")) {
  await writeEvents(
    bed.ctx.db,
    (await bed.createOrg()).organizationId,
    [eventWith(eventId)],
    bed.ctx.now(),
  );
  return { eventId, endpointId };
}

const deliveries = () => listDeliveries(bed.ctx, {}, 10);
const jobs = async () => (await bed.ctx.pool.query("SELECT FROM graphile_worker.jobs")).rowCount;

test("an event that is rolled back is never sent", async () => {
  const { organizationId } = await bed.createOrg();
  const failing = bed.ctx.db.$transaction(async (tx) => {
    await writeEvents(tx, organizationId, [eventWith(newId("evt"))], bed.ctx.now());
    throw new Error("the cause failed");
  });
  await expect(failing).rejects.toThrow("the cause failed");
  expect([await deliveries(), await jobs()]).toEqual([[], 0]);
});

test("a failing endpoint is tried 13 times at widening intervals, and again on replay", async () => {
  receiver.answer = (reply) => reply.writeHead(500).end();
  const job = await happen();
  const waits = [];
  for (let next; (next = await deliverEvent(bed.ctx, job)); bed.setNow(next)) {
    waits.push((next.getTime() - bed.ctx.now().getTime()) / 1000);
  }
  expect(waits).toEqual([
    2,
    10,
    60,
    300,
    ...[0.5, 1, 2, 5, 10, 12, 20, 24].map((hours) => hours * 3600),
  ]);
  expect(await deliveries()).toMatchObject([
    { status: "given_up", attempts: 13, lastResult: "HTTP 500" },
  ]);

  receiver.answer = (reply) => reply.end();
  expect(await replay(bed.ctx, { undelivered: true })).toBe(1);
  expect(await jobs()).toBe(1);
  await deliverEvent(bed.ctx, job);
  await deliverEvent(bed.ctx, job);
  expect(receiver.requests).toHaveLength(14);
  expect(await replay(bed.ctx, { undelivered: true })).toBe(0);
});

test("a redirect is not followed, and a cut connection is retried", async () => {
  const job = await happen();
  receiver.answer = (reply) => reply.writeHead(307, { location: "/elsewhere" }).end();
  await deliverEvent(bed.ctx, job);
  expect(receiver.requests.map(({ path }) => path)).toEqual(["/hook"]);
  expect(await deliveries()).toMatchObject([{ status: "waiting", lastResult: "HTTP 307" }]);

  receiver.answer = (reply) => reply.destroy();
  expect(await deliverEvent(bed.ctx, job)).toBeInstanceOf(Date);
});

test("a replay since a time also reaches an endpoint that was added later", async () => {
  await happen(firstIdAt("evt", new Date("2027-03-01T11:59:59.999Z")));
  const { eventId } = await happen(firstIdAt("evt", new Date("2027-03-01T12:00:00Z")));
  const { id: endpoint } = await addEndpoint(bed.ctx, receiver.url);

  expect(await replay(bed.ctx, { endpoint, since: new Date("2027-03-01T12:00:00Z") })).toBe(1);
  expect(await listDeliveries(bed.ctx, { endpoint }, 10)).toMatchObject([{ eventId }]);
  await expect(replay(bed.ctx, { event: "evt_unknown" })).rejects.toThrow("There is no event");
});

test("a removed endpoint gets nothing more", async () => {
  const job = await happen();
  await removeEndpoint(bed.ctx, endpointId);
  expect([await deliverEvent(bed.ctx, job), receiver.requests]).toEqual([null, []]);
  await expect(removeEndpoint(bed.ctx, endpointId)).rejects.toThrow("There is no endpoint");
});

test("an address must be whole, hold no password, and in live mode be https or loopback", async () => {
  const live = { ...bed.ctx, settings: { ...bed.ctx.settings, mode: "live" as const } };
  await expect(addEndpoint(bed.ctx, "mail.example.com/hook")).rejects.toThrow("whole address");
  await expect(addEndpoint(bed.ctx, "https://a:b@mail.example.com")).rejects.toThrow("password");
  await expect(addEndpoint(live, "http://mail.example.com")).rejects.toThrow("Use https");
  await expect(addEndpoint(live, "http://127.0.0.1.example.com")).rejects.toThrow("Use https");
  expect((await addEndpoint(live, ` ${receiver.url} `)).url).toBe(receiver.url);
  expect((await addEndpoint(live, "https://mail.example.com/hook")).secret).toMatch(
    /^whsec_.{44}$/,
  );
});
