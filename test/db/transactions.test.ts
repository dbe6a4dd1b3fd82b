import { afterAll, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { createDatabase } from "@/lib/platform/db/client";
import { Prisma } from "@/lib/platform/db/generated/client";
import { lookup } from "@/lib/platform/db/lookup";
import { createPool } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";
import { createTestDatabase } from "@/test/support/postgres";

let database, pool, db;

beforeAll(async () => {
  database = await createTestDatabase();
  pool = createPool(database.url, 4, createLogger("silent"));
  db = createDatabase(pool);
});
beforeEach(() => pool.query("DELETE FROM worker_heartbeats"));
afterAll(async () => {
  // Ends only if every connection was given back.
  await pool.end();
  await database.drop();
});

const write = (tx, id) => tx.$write`INSERT INTO worker_heartbeats VALUES (${id}, now())`;
const create = (tx, id) => tx.workerHeartbeat.create({ data: { id, seenAt: new Date() } });
const stored = async (tx = db) => (await tx.workerHeartbeat.findMany()).map(({ id }) => id).sort();

test("models and SQL share one transaction, which nobody else sees until it commits", async () => {
  await db.$transaction(async (tx) => {
    await write(tx, "a");
    await create(tx, "b");
    await write(tx, "c");
    expect(await stored(tx)).toEqual(["a", "b", "c"]);
    expect(await stored()).toEqual([]);
  });
  expect(await stored()).toEqual(["a", "b", "c"]);
});

test("of many transactions at once, each keeps or loses exactly its own rows", async () => {
  const ids = Array.from({ length: 40 }, (_, n) => 10 + n);
  const work = (id) =>
    db.$transaction(async (tx) => {
      await Promise.all([create(tx, `${id} model`), write(tx, `${id} sql`)]);
      if (id % 2) throw new Error("Changed its mind.");
    });
  await Promise.allSettled(ids.map(work));
  const kept = ids.filter((id) => id % 2 === 0);
  expect(await stored()).toEqual(kept.flatMap((id) => [`${id} model`, `${id} sql`]));
});

test.each([
  ["the commit", () => {}],
  ["the next query", (tx) => tx.$queryRaw`SELECT 1`],
  ["the next use of a model", (tx) => tx.user.count()],
])("a write that fails is reported by %s, and undoes those around it", async (_, next) => {
  const work = db.$transaction(async (tx) => {
    for (const id of ["a", "a", "b"]) await write(tx, id);
    await next(tx);
  });
  await expect(work).rejects.toThrow(/unique constraint/i);
  expect(await stored()).toEqual([]);
});

test("work that ignores a failed statement is not taken for committed", async () => {
  const work = db.$transaction(async (tx) => {
    await write(tx, "a");
    await tx.$queryRaw`SELECT 1 / 0`.catch(() => {});
  });
  await expect(work).rejects.toThrow("nothing was committed");
});

test("a value that cannot be sent stops the commit", async () => {
  const work = db.$transaction(async (tx) => {
    await write(tx, "a");
    await write(tx, { amount: 1n });
  });
  await expect(work).rejects.toThrow("BigInt");
  expect(await stored()).toEqual([]);
});

test("a transaction that has run out of time commits nothing", async () => {
  const work = db.$transaction(
    async (tx) => {
      await write(tx, "a");
      await tx.$write`SELECT pg_sleep(0.6)`;
      await tx.$queryRaw`SELECT 1`;
    },
    { timeout: 500 },
  );
  await expect(work).rejects.toThrow("took too long");
  expect(await stored()).toEqual([]);
});

test("every query behind a failed write reports that failure, whichever is heard first", async () => {
  let reasons;
  const work = db.$transaction(async (tx) => {
    for (const id of ["a", "a"]) await write(tx, id);
    const results = await Promise.allSettled([tx.$queryRaw`SELECT 1`, tx.$queryRaw`SELECT 2`]);
    reasons = results.map(({ reason }) => reason.code);
  });
  await expect(work).rejects.toThrow("nothing was committed");
  expect(reasons).toEqual(["23505", "23505"]);
});

test("a commit that was sent behind a slow write is still held to the time limit", async () => {
  const work = db.$transaction(
    async (tx) => {
      await write(tx, "a");
      await tx.$write`SELECT pg_sleep(2)`;
    },
    { timeout: 500 },
  );
  await expect(work).rejects.toThrow("took too long");
  expect(await stored()).toEqual([]);
});

test("a transaction cannot be used once it is over", async () => {
  const { tx } = await db.$transaction(async (tx) => ({ tx }));
  await expect(write(tx, "a")).rejects.toThrow("is over");
  await expect(create(tx, "b")).rejects.toThrow("is over");
});

test("a nested write outside any transaction is still all or nothing", async () => {
  const user = (id, organizationId) =>
    db.user.create({
      data: {
        id,
        email: `${id}@example.com`,
        memberships: { create: { organizationId, role: "owner" } },
      },
    });
  await db.organization.create({ data: { id: "org_1", name: "Demo", currency: "KES" } });
  await user("usr_1", "org_1");
  await expect(user("usr_2", "org_missing")).rejects.toThrow(/foreign key/i);
  expect(await db.user.findMany({ select: { id: true } })).toEqual([{ id: "usr_1" }]);
});

test("SQL reads sums and times as the models do", async () => {
  const at = new Date("2027-01-31T23:30:00.120Z");
  expect(
    await db.$queryRaw`
      SELECT ${2n ** 60n}::bigint AS sum, ${at}::timestamptz AS instant, ${at}::timestamp AS wall,
        ${at}::timestamptz::date AS day, ${[at]}::timestamptz[] AS list, ${{ a: 1 }}::jsonb AS json`,
  ).toEqual([
    {
      sum: 2n ** 60n,
      instant: at,
      wall: at,
      day: new Date("2027-01-31"),
      list: [at],
      json: { a: 1 },
    },
  ]);
});

const doubled = lookup(
  { n: "text" },
  Prisma.sql`SELECT wanted.n::int * 2 AS twice WHERE wanted.n <> '0'`,
);

test("lookups made together share one query, and each gets its own answer", async () => {
  const query = vi.spyOn(pool, "query");
  const rows = await Promise.all(["3", "0", "5", "3"].map((n) => doubled(pool, { n })));
  expect(rows).toEqual([{ twice: 6 }, undefined, { twice: 10 }, { twice: 6 }]);
  expect(query).toHaveBeenCalledOnce();
  query.mockRestore();
});

test("one bad key fails only its own lookup", async () => {
  const results = await Promise.allSettled(["1", "x", "2"].map((n) => doubled(pool, { n })));
  expect(results.map(({ value, reason }) => value?.twice ?? reason.code)).toEqual([2, "22P02", 4]);
});

test("a lookup never takes the answer of a query that was sent before it was made", async () => {
  const slowCount = lookup(
    { n: "text" },
    Prisma.sql`SELECT (SELECT count(*)::int FROM worker_heartbeats) AS rows, pg_sleep(0.2)`,
  );
  const earlier = slowCount(pool, { n: "1" });
  await write(db, "a");
  expect(await slowCount(pool, { n: "1" })).toMatchObject({ rows: 1 });
  await earlier;
});
