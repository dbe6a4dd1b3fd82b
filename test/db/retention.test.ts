import { readFileSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { pruneExpired } from "@/lib/jobs/retention/prune";
import { RETENTION } from "@/lib/jobs/retention/rules";
import { createTasks, CRON } from "@/lib/jobs/tasks";
import { replay } from "@/lib/messaging/webhooks/deliveries";
import { addEndpoint, removeEndpoint } from "@/lib/messaging/webhooks/endpoints";
import { addDays, addMs } from "@/lib/pricing/calendar";
import { closeAudited } from "@/test/support/close-audited";
import { idAt, oldRows } from "@/test/support/old-rows";
import type { TestOrg } from "@/test/support/organizations";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const NOW = new Date();
const JOBS = "graphile_worker._private_jobs";
const HISTORY = {
  events: 730,
  api_tokens: 730,
  invitations: 730,
  staff_invitations: 730,
  sent_mails: 400,
  inbound_webhooks: 90,
  pay_links: 90,
  [JOBS]: 30,
};
const WORKING = {
  sessions: 30,
  idempotency_keys: 7,
  payment_attempts: 1,
  approaches: 1,
  password_resets: 0,
  email_confirmations: 0,
  rate_limits: 0,
};
const PAGE = readFileSync("docs/operating/retention.md", "utf8");

let bed: TestBed;
let org: TestOrg;
let old: ReturnType<typeof oldRows>;
beforeAll(async () => {
  bed = await createTestBed({ now: NOW });
});
beforeEach(async () => {
  org = await bed.createOrg();
  old = oldRows(bed, org);
  await old.events(NOW);
  await prune();
});
afterAll(() => closeAudited(bed));

const ago = (days: number) => addDays(NOW, -days);
const LONG_AGO = ago(5000);
const query = async (text: string, ...values: unknown[]) =>
  (await bed.ctx.pool.query(text, values)).rows;
const prune = (retentionDays: number | null = null) =>
  pruneExpired({ ...bed.ctx, settings: { ...bed.ctx.settings, retentionDays } });
async function left(rows: (() => Promise<boolean>)[], retentionDays?: number) {
  await prune(retentionDays);
  return Promise.all(rows.map((stays) => stays()));
}
/** One row a second inside the period, and one a second outside it. */
const around = async (table: string, days: number) => [
  await old[table](addMs(ago(days), 1000)),
  await old[table](addMs(ago(days), -1000)),
];

describe("every table", () => {
  const removed = Object.keys(RETENTION.removed);
  const stated = [...removed, ...Object.values(RETENTION.kept).flat()];

  it("has one stated retention in lib/jobs/retention/rules.ts", async () => {
    const tables = await query(`
      SELECT concat_ws('.', nullif(schemaname, 'public'), tablename) AS name FROM pg_tables
      WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`);
    expect(stated.toSorted()).toEqual(tables.map(({ name }) => name).sort());
  });

  it("is in the manual, with its period", () => {
    const rowOf = (table: string) =>
      PAGE.split("\n").find((line) => line.startsWith("|") && line.includes(`\`${table}\``));
    expect(stated.filter((table) => !table.includes(".") && !rowOf(table))).toEqual([]);
    for (const [table, { days, history }] of Object.entries(RETENTION.removed)) {
      expect(rowOf(table)).toContain(days ? `| ${days} day` : "| Until they expire");
      expect(rowOf(table).includes("†"), table).toBe(!!history);
    }
  });

  it("that is pruned is tested below, and is read along an index", async () => {
    expect(removed.toSorted()).toEqual(Object.keys({ ...HISTORY, ...WORKING }).sort());
    for (const [table, { walk }] of Object.entries(RETENTION.removed)) {
      const leading = await query(
        `SELECT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
         WHERE indrelid = $1::regclass AND indpred IS NULL`,
        table,
      );
      expect(leading, table).toContainEqual({ attname: walk });
    }
  });
});

it.each(Object.entries({ ...HISTORY, ...WORKING }))("%s lasts %i days", async (table, days) => {
  expect(await left(await around(table, days))).toEqual([true, false]);
});

describe("RETENTION_DAYS", () => {
  it.each(Object.keys(HISTORY))("keeps %s longer, or for ever", async (table) => {
    const rows = await around(table, 1000);
    expect(await left(rows, Infinity)).toEqual([true, true]);
    expect(await left(rows, 1000)).toEqual([true, false]);
  });

  it.each(Object.entries(WORKING))("does not keep %s", async (table, days) => {
    expect(await left(await around(table, days), Infinity)).toEqual([true, false]);
  });
});

describe("an old event", () => {
  async function announced(...deliveries: object[]) {
    const eventId = idAt("evt", LONG_AGO);
    const stays = await old.events(LONG_AGO, { id: eventId });
    const endpoints = [];
    for (const delivery of deliveries) {
      const { id: endpointId } = await addEndpoint(bed.ctx, "http://127.0.0.1:9/hook");
      await bed.ctx.db.webhookDelivery.create({ data: { eventId, endpointId, ...delivery } });
      endpoints.push(endpointId);
    }
    return { eventId, stays, endpoints };
  }
  const DELIVERED = { attempts: 1, deliveredAt: LONG_AGO };

  it("goes with its deliveries, and a replay of it says so", async () => {
    const { eventId, stays } = await announced(DELIVERED, DELIVERED);
    expect(await left([stays])).toEqual([false]);
    expect(await bed.ctx.db.webhookDelivery.count({ where: { eventId } })).toBe(0);
    await expect(replay(bed.ctx, { event: eventId })).rejects.toThrow("may have been removed");
  });

  it.each([0, 13])("stays for an endpoint that has not taken it in %i tries", async (attempts) => {
    const { stays, endpoints } = await announced(DELIVERED, { attempts });
    expect(await left([stays])).toEqual([true]);
    await removeEndpoint(bed.ctx, endpoints[1]);
    expect(await left([stays])).toEqual([false]);
  });

  it("stays while a replay of it is being committed, and afterwards", async () => {
    const { eventId, stays, endpoints } = await announced(DELIVERED);
    await bed.ctx.db.$transaction(async (db) => {
      await replay({ ...bed.ctx, db } as never, { event: eventId, endpoint: endpoints[0] });
      expect(await left([stays])).toEqual([true]);
    });
    expect(await left([stays])).toEqual([true]);
  });

  it("stays if it is its organization's newest", async () => {
    const quiet = oldRows(bed, { ...org, organizationId: "org_quiet" });
    const rows = [await quiet.events(ago(900)), await quiet.events(ago(800))];
    expect(await left(rows)).toEqual([false, true]);
  });

  it("is not one that a test clock has dated in the past", async () => {
    expect(await left([await old.events(ago(1), { created_at: LONG_AGO })])).toEqual([true]);
  });
});

it("keeps a pay link by its organization's test clock, and no shorter for one that is ahead", async () => {
  const setClock = (time: Date) =>
    query("UPDATE organizations SET test_clock = $2 WHERE id = $1", org.organizationId, time);
  await setClock(ago(200));
  expect(await left(await around("pay_links", 290))).toEqual([true, false]);
  await setClock(ago(-1000));
  expect(await left(await around("pay_links", 90))).toEqual([true, false]);
});

it("keeps a token that works, however old, and removes one that expired", async () => {
  const token = (expires_at: Date | null) => old.api_tokens(null, { expires_at });
  const rows = [await token(null), await token(ago(729)), await token(ago(731))];
  expect(await left(rows)).toEqual([true, true, false]);
});

it("keeps a gateway's webhook that is not dealt with", async () => {
  const unapplied = (about: string, key: string) =>
    old.inbound_webhooks(LONG_AGO, { key, hint: { about }, applied_at: null });
  await old[JOBS](LONG_AGO, { task: "apply_webhook", key: "apply_webhook:failed" });
  const rows = [
    await unapplied("refund", "refund"),
    await unapplied("dispute", "dispute"),
    await unapplied("payment", "failed"),
    await unapplied("payment", "left to the sweep"),
  ];
  expect(await left(rows)).toEqual([true, true, true, false]);
});

describe("an old job", () => {
  it.each(["send_mail", "forget_card", "move_price", "close_order", "deliver_event"])(
    "stays if it is a failed %s, which nothing would queue again",
    async (task) => expect(await left([await old[JOBS](LONG_AGO, { task })])).toEqual([true]),
  );

  it.each(CRON.map(({ task }) => task))("goes if it is a failed %s", async (task) => {
    expect(await left([await old[JOBS](LONG_AGO, { task })])).toEqual([false]);
  });

  it("stays if it has a try left, or is on its last", async () => {
    const rows = [
      await old[JOBS](LONG_AGO, { attempts: 24 }),
      await old[JOBS](LONG_AGO, { lockedAt: NOW }),
    ];
    expect(await left(rows)).toEqual([true, true]);
  });

  it("is listed, retried and dropped as the manual says", async () => {
    const [list, retry, drop] = PAGE.split("```sql")[1].split(";");
    const stays = await old[JOBS](LONG_AGO, { task: "send_mail", key: "mail" });
    const [{ id }] = await query("SELECT id FROM graphile_worker.jobs WHERE key = 'mail'");
    const listed = async () => (await query(list)).some((job) => job.id === id);
    expect(await listed()).toBe(true);
    await query(retry.replaceAll("42", id));
    expect([await listed(), await stays()]).toEqual([false, true]);
    await query(drop.replaceAll("42", id));
    expect(await stays()).toBe(false);
  });
});

describe("a backlog of 2,500 rows", () => {
  const backlog = () => bed.ctx.db.inboundWebhook.count({ where: { gateway: "maya" } });
  beforeEach(async () => {
    // More than a batch of them share each time.
    await query(
      `INSERT INTO inbound_webhooks (key, gateway, hint, received_at, applied_at)
       SELECT 'maya:' || n, 'maya', '{}', $1::timestamptz + n % 2 * interval '1 day', $1
       FROM generate_series(1, 2500) n`,
      LONG_AGO,
    );
  });

  it("is removed once by three workers", async () => {
    const counts = await Promise.all([prune(), prune(), prune()]);
    expect(counts.reduce((sum, each) => sum + (each.inbound_webhooks ?? 0), 0)).toBe(2500);
    expect(await backlog()).toBe(0);
  });

  it("does not wait for a row that is in use", async () => {
    await bed.ctx.db.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT FROM inbound_webhooks WHERE key = 'maya:7' FOR UPDATE`;
      expect(await prune()).toEqual({ inbound_webhooks: 2499 });
    });
  });

  it("is left by a worker that is stopping, and logged by the next", async () => {
    const run = (abortSignal: AbortSignal) =>
      createTasks(bed.ctx).prune_expired({}, { abortSignal } as never);
    await run(AbortSignal.abort());
    expect(await backlog()).toBe(2500);
    await run(new AbortController().signal);
    expect(await backlog()).toBe(0);
    expect(bed.logs()).toContain('"removed":{"inbound_webhooks":2500}');
  });
});
