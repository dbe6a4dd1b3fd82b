import { once } from "node:events";
import { connect, createServer } from "node:net";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "@/lib/platform/db/client";
import { createPool, isDatabaseAway } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";
import { createTestDatabase, startPostgres } from "@/test/support/postgres";

let postgres, pool, db;

beforeAll(async () => {
  postgres = await startPostgres();
  const { url } = await createTestDatabase({ serverUrl: postgres.url });
  pool = createPool(`${url}&options=-c%20TimeZone%3DAfrica/Nairobi`, 4, createLogger("silent"));
  db = createDatabase(pool);
});
afterAll(() => pool.end().then(postgres.close));

const errorOf = (work) => work.then(() => null).catch((error) => error);

test("instants keep their meaning on a server that is not on UTC", async () => {
  await pool.query("INSERT INTO worker_heartbeats VALUES ('w', '2027-01-31 23:30:00+03')");
  const { seenAt } = await db.workerHeartbeat.findFirstOrThrow();
  expect(seenAt.toISOString()).toBe("2027-01-31T20:30:00.000Z");
});

test("a mistake in a query is not an outage", async () => {
  for (const work of [
    db.$queryRaw`SELECT 1 / 0`,
    db.installation.create({ data: { live: true } }),
  ]) {
    const error = await errorOf(work);
    expect(error).toBeInstanceOf(Error);
    expect(isDatabaseAway(error)).toBe(false);
  }
});

test("every kind of call reports an outage as one, and works again afterwards", async () => {
  const calls = () => [
    pool.query("SELECT 1"),
    db.user.count(),
    db.$queryRaw`SELECT 1`,
    db.$transaction((tx) => tx.user.count()),
  ];
  const running = errorOf(db.$executeRaw`SELECT pg_sleep(60)`);
  const sleepers = () => pool.query("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
  await expect.poll(async () => (await sleepers()).rowCount).toBe(1);
  const interrupted = await errorOf(
    db.$transaction(async (tx) => {
      await postgres.stop();
      await tx.user.count();
    }),
  );

  const errors = [await running, interrupted, ...(await Promise.all(calls().map(errorOf)))];
  expect(errors.map((error) => isDatabaseAway(error) || error)).toEqual(errors.map(() => true));

  await postgres.start();
  expect(await Promise.all(calls().map(errorOf))).toEqual([null, null, null, null]);
});

test("a slow query is left alone, but one that the network swallowed fails as an outage", async () => {
  let dropping = false;
  const relay = createServer((near) => {
    const far = connect(Number(new URL(postgres.url).port), "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on("data", (bytes) => dropping || to.write(bytes));
      from.on("error", () => {}).on("close", () => to.destroy());
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const url = Object.assign(new URL(postgres.url), { port: relay.address().port }).href;
  const relayed = createPool(url, 2, createLogger("silent"));
  onTestFinished(() => relayed.end().then(() => void relay.close()));

  expect(await errorOf(relayed.query("SELECT pg_sleep(2)"))).toBeNull();
  dropping = true;
  expect(isDatabaseAway(await errorOf(relayed.query("SELECT 1")))).toBe(true);
  dropping = false;
  expect(await errorOf(relayed.query("SELECT 1"))).toBeNull();
});
