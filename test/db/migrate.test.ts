import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "@/lib/platform/db/client";
import { migrate } from "@/lib/platform/db/migrate";
import { createPool } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";
import { createTestDatabase } from "@/test/support/postgres";

async function poolsOnEmptyDatabase(count: number) {
  const database = await createTestDatabase({ empty: true });
  const pools = Array.from({ length: count }, () =>
    createPool(database.url, 2, createLogger("silent")),
  );
  onTestFinished(() => Promise.all(pools.map((pool) => pool.end())).then(database.drop));
  return pools;
}

test("processes that start together apply each migration once", async () => {
  const pools = await poolsOnEmptyDatabase(3);
  await Promise.all(pools.map((pool) => migrate(pool, "test")));
  const { rows } = await pools[0].query("SELECT migration_name FROM _prisma_migrations ORDER BY 1");
  const folders = readdirSync("prisma/migrations").filter((name) => /^\d/.test(name));
  expect(rows.map((row) => row.migration_name)).toEqual(folders.sort());
});

/** Migrates as a release did that had no migration after `last`. */
async function migrateUpTo(pool, last: string) {
  const [root, release] = [process.cwd(), mkdtempSync(path.join(tmpdir(), "release-"))];
  for (const name of readdirSync("prisma/migrations").filter((name) => name <= last)) {
    const folder = path.join("prisma/migrations", name);
    cpSync(folder, path.join(release, folder), { recursive: true });
  }
  process.chdir(release);
  await migrate(pool, "test").finally(() => process.chdir(root));
  rmSync(release, { recursive: true });
}

test("a payment that was open under the first schema opens whole under today's", async () => {
  const [pool] = await poolsOnEmptyDatabase(1);
  await migrateUpTo(pool, "20261218000100_guarantees");
  await pool.query(`
    INSERT INTO organizations (id, name, currency) VALUES ('org_1', 'Demo Traders', 'KES');
    INSERT INTO payments (id, reference, organization_id, status, purpose, flow, currency, amount,
      "order", description, created_at, opened_at, watch_until)
    VALUES ('pay_1', 'NI-1', 'org_1', 'pending', 'top_up', 'saved_card', 'KES', 50000,
      '{"purpose": "top_up"}', 'Credit top-up', now(), now(), now() + '1 day')`);
  const stored = async () => (await pool.query("SELECT * FROM payments")).rows;
  const before = await stored();
  expect(before[0]).not.toHaveProperty("in_doubt");

  await migrate(pool, "test");
  expect(await stored()).toMatchObject(before);
  expect(await createDatabase(pool).payment.findMany()).toMatchObject([
    { reference: "NI-1", amount: 50000n, inDoubt: false, deniedSince: null },
  ]);
});

test("a live database is refused in the other modes", async () => {
  const [pool] = await poolsOnEmptyDatabase(1);
  await migrate(pool, "live");
  await expect(migrate(pool, "sandbox")).rejects.toThrow("This database is live");
  await expect(migrate(pool, "test")).rejects.toThrow("This database is live");
  await migrate(pool, "live");
});

test("a sandbox database may be used with test keys, but never with live ones", async () => {
  const [pool] = await poolsOnEmptyDatabase(1);
  await migrate(pool, "sandbox");
  await migrate(pool, "test");
  await expect(migrate(pool, "live")).rejects.toThrow("holds test data");
});

test("a database that the sandbox left undecided may go live, until it has a user", async () => {
  const [unused] = await poolsOnEmptyDatabase(1);
  await migrate(unused, "sandbox", { undecided: true });
  await migrate(unused, "live");

  const [used] = await poolsOnEmptyDatabase(1);
  await migrate(used, "sandbox", { undecided: true });
  await createDatabase(used).user.create({ data: { id: "usr_1", email: "demo@example.com" } });
  await expect(migrate(used, "live")).rejects.toThrow("holds test data");
});

test("a role that does not own the database is told so plainly", async () => {
  const [owner] = await poolsOnEmptyDatabase(1);
  await migrate(owner, "test");
  const username = `role_${process.pid}`;
  await owner.query(`CREATE ROLE ${username} LOGIN PASSWORD 'demo'`);
  const url = Object.assign(new URL(owner.options.connectionString), {
    username,
    password: "demo",
  });
  const pool = createPool(url.href, 2, createLogger("silent"));
  await expect(migrate(pool, "test").finally(() => pool.end())).rejects.toMatchObject({
    name: "SettingsError",
    message: expect.stringContaining("The role in DATABASE_URL must own the database"),
  });
});
