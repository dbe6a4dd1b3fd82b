import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bedPayer } from "@/test/support/bed-payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const MIGRATION = "prisma/migrations/20261220002615_names_keep_their_direction/migration.sql";
let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

test("names stored before the rule lose what reverses text, and nothing else", async () => {
  const { db, pool } = bed.ctx;
  const { organizationId, userId } = await bed.createOrg();
  const where = { id: organizationId };
  await db.organization.update({
    where,
    data: { name: "Acme\u202e Ltd", address: "\u2067شارع\nNairobi" },
  });
  await db.user.update({ where: { id: userId }, data: { name: "Demo \u202dClerk" } });
  await pool.query(await readFile(MIGRATION, "utf8"));

  expect(await db.organization.findUnique({ where })).toMatchObject({
    name: "Acme Ltd",
    legalName: null,
    address: "شارع\nNairobi",
  });
  expect(await db.user.findUnique({ where: { id: userId } })).toMatchObject({ name: "Demo Clerk" });
});

test.each([
  ["Set-up \u202efee", "Set-up fee"],
  ["\u200b\u3164", "One-off payment"],
])(
  "a payment described as %j is shown as %s, and keeps its metadata",
  async (description, shown) => {
    const { call, stored } = await bedPayer(bed);
    const { reference } = await call("pay", {
      method: "card",
      amount: 500,
      metadata: { description },
    });
    expect(await stored(reference)).toMatchObject({
      description: shown,
      metadata: { description },
    });
  },
);
