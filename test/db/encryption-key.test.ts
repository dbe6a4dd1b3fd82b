import { readdirSync, readFileSync } from "node:fs";
import { escapeIdentifier } from "pg";
import { expect, onTestFinished, test } from "vitest";
import { checkKey, rotateKey } from "@/lib/platform/db/key";
import { enqueue } from "@/lib/platform/queue/jobs";
import { decryptWithAny, encrypt } from "@/lib/platform/secrets";
import { bedPayer } from "@/test/support/bed-payer";
import { TEST_ENV } from "@/test/support/environment";
import { createTestBed } from "@/test/support/test-bed";

const [OLD, NEW] = [TEST_ENV.ENCRYPTION_KEY, "the-next-encryption-key"];
const keys = (encryptionKey, previousEncryptionKey = null) => ({
  encryptionKey,
  previousEncryptionKey,
});

/** A saved card, an endpoint's secret and two queued jobs, with no check value yet. */
async function stocked() {
  const bed = await createTestBed({ now: "2027-04-01T06:00:00Z" });
  onTestFinished(() => bed.close());
  const payer = await bedPayer(bed);
  await payer.subscribe();
  const { db, pool } = bed.ctx;
  const secret = () => encrypt("a secret", OLD);
  await db.webhookEndpoint.create({
    data: { id: "hook_1", url: "http://localhost/hook", encryptedSecret: secret() },
  });
  await enqueue(db, [
    { task: "forget_card", payload: { currency: "KES", encryptedToken: secret() } },
    {
      task: "send_mail",
      payload: { kind: "password_reset", to: payer.email, encryptedLink: secret() },
    },
  ]);
  return { bed, payer, pool };
}

/** What a key opens anywhere in the database, found without the product's own list. */
async function openedBy(pool, key) {
  const { rows: tables } = await pool.query(
    "SELECT schemaname, tablename FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')",
  );
  const found = [];
  for (const { schemaname, tablename } of tables) {
    const table = `${schemaname}.${escapeIdentifier(tablename)}`;
    const { rows } = await pool.query(`SELECT t::text AS row FROM ${table} t`);
    found.push(...rows.flatMap(({ row }) => row.match(/v1\.[\w-]{38,}/g) ?? []));
  }
  return found.flatMap((value) => decryptWithAny(value, [key]) ?? []).sort();
}

test("a database with no check value adopts only the key that opens it", async () => {
  const { pool } = await stocked();
  await expect(checkKey(pool, keys(NEW))).rejects.toThrow(/^ENCRYPTION_KEY is not the key/);
  await checkKey(pool, keys(OLD));
  await expect(checkKey(pool, keys(NEW))).rejects.toThrow(/^ENCRYPTION_KEY is not the key/);
  await expect(checkKey(pool, keys(NEW, OLD))).rejects.toThrow("admin rotate-key");
});

test("of two first starts with different keys, one is refused", async () => {
  const bed = await createTestBed();
  onTestFinished(() => bed.close());
  const starts = await Promise.allSettled(
    [OLD, NEW].map((key) => checkKey(bed.ctx.pool, keys(key))),
  );
  expect(starts.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

test("a rotation leaves nothing under the old key, and the card still renews", async () => {
  const { bed, payer, pool } = await stocked();
  await checkKey(pool, keys(OLD));
  const before = await openedBy(pool, OLD);
  expect(await rotateKey(pool, keys(NEW, OLD))).toEqual({ rotated: 4, unreadable: {} });
  expect(await openedBy(pool, OLD)).toEqual([]);
  expect(await openedBy(pool, NEW)).toEqual(before);
  expect(await rotateKey(pool, keys(NEW, OLD))).toEqual({ rotated: 0, unreadable: {} });
  await checkKey(pool, keys(NEW));
  await expect(checkKey(pool, keys(OLD))).rejects.toThrow("ENCRYPTION_KEY");

  bed.setNow("2027-05-01T06:00:00Z");
  await payer.catchUp({ ...bed.ctx, settings: { ...bed.ctx.settings, encryptionKey: NEW } });
  expect(await payer.cardCharges()).toMatchObject([{ status: "success" }]);
});

test("a rotation that cannot read everything changes nothing, unless told to give it up", async () => {
  const { bed, payer, pool } = await stocked();
  await pool.query("UPDATE payment_methods SET encrypted_token = $1", [encrypt("x", "a lost key")]);
  await expect(rotateKey(pool, keys(NEW, OLD))).rejects.toThrow(
    "1 in payment_methods.encrypted_token",
  );
  expect(await openedBy(pool, NEW)).toEqual([]);

  await rotateKey(pool, keys(NEW, OLD), true);
  await checkKey(pool, keys(NEW));
  bed.setNow("2027-05-01T06:00:00Z");
  await payer.catchUp();
  expect(await payer.cardCharges()).toEqual([]);
  expect((await payer.subscription()).status).toBe("past_due");
});

test("whatever the code encrypts goes by a name that a rotation looks for", () => {
  // These keep nothing in the database, or are the rotation itself.
  const exempt = /\.test\.ts$|generated|platform\/(secrets|db\/key)\.ts$|record\/voucher\.ts$/;
  const code = readdirSync("lib", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !exempt.test(file))
    .map((file) => readFileSync(`lib/${file}`, "utf8"))
    .join("\n");
  const namesGiven = (call) =>
    [...code.matchAll(new RegExp(`(\\w*)\\s*[:=]?\\s*(?<![.\\w])${call}`, "g"))].map(
      ([, name]) => name,
    );
  const encrypting = String.raw`encrypt\([^;]*?encryptionKey`;
  // A function that only wraps the call is judged by its own callers.
  const wrappers = [
    ...code.matchAll(new RegExp(`const (\\w+) = \\([^;]*?=>\\s*${encrypting}`, "g")),
  ];
  const direct = namesGiven(encrypting);
  expect(direct.filter((name) => name === "")).toHaveLength(wrappers.length);
  const calls = [
    ...direct.filter(Boolean),
    ...wrappers.flatMap(([, name]) => namesGiven(`${name}\\(`)),
  ];
  expect(calls.length).toBeGreaterThan(2);
  expect(calls.filter((call) => !call.startsWith("encrypted"))).toEqual([]);

  const fields = readdirSync("prisma/schema").flatMap(
    (file) => readFileSync(`prisma/schema/${file}`, "utf8").match(/^ +encrypted.*/gm) ?? [],
  );
  expect(fields.filter((field) => !/ String\?? .*@map\("encrypted_/.test(field))).toEqual([]);
});
