import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { createCoupon } from "@/lib/billing/catalog/coupons";
import { refundPayment } from "@/lib/billing/refunds/request";
import { holdOrganization, releaseOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { couponRequest } from "@/lib/contract/catalog";
import { install } from "@/test/release/installation";
import { END, on } from "@/test/release/story";
import { bill, billPayer, type BillPayer, BY_CARD, RENEWAL } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator } from "@/test/support/operator";
import { eat } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed();
});
afterAll(() => closeAudited(bed));

const COLUMNS = ["start", "new", "expansion", "reactivation", "contraction", "churn", "end"];
const LAST_DAY = "07-31 12:00";

async function table(query: string, where: { ctx: TestBed["ctx"] } = bed) {
  const { data } = await callOperator(where, `GET /reports/revenue?${query}`);
  return data.months.map((month) => [month.month, ...COLUMNS.map((column) => month[column])]);
}

const at = (time: string) => bed.setNow(eat(`2027-${time}`));
const live = (payer: BillPayer, time: string) => payer.liveUntil(`2027-${time}`);
const operator = ({ organizationId }: BillPayer) =>
  ({ organizationId, actor: { type: "operator" } }) as const;

async function buy(payer: BillPayer, time: string, more = {}) {
  await live(payer, time);
  return payer.pay({ ...bill("purchase", "core", 10), ...BY_CARD, ...more });
}

const trial = (payer: BillPayer, seats: number) =>
  grantTrial(bed.ctx, operator(payer), { plan: "core", seats, cycle: "monthly" }, 14);

/** Core with 10 seats is 1,000 a month. */
const STORIES: [string, Record<string, number>, (payer: BillPayer) => Promise<unknown>][] = [
  [
    "an upgrade in the first month is new, and a scheduled downgrade counts when it begins",
    { "04 new": 3000, "06 contraction": 2500 },
    async (payer) => {
      await buy(payer, "04-01 09:00");
      await buy(payer, "04-16 09:00", bill("change", "growth", 20));
      await live(payer, "05-10 09:00");
      const change = { newPlan: "core", newSeats: 5, newCycle: "monthly", when: "period_end" };
      await payer.send("POST", "upgrade", change);
    },
  ],
  [
    "a coupon lowers the price while it lasts",
    { "04 new": 750, "06 expansion": 250 },
    async (payer) => {
      await createCoupon(bed.ctx, couponRequest.parse({ code: "TWO", percentOff: 25, periods: 2 }));
      await buy(payer, "04-05 09:00", { coupon: "TWO" });
    },
  ],
  [
    "a cancellation counts when it takes effect, though the worker notes it a month later",
    { "04 new": 1000, "05 churn": 1000, "07 reactivation": 1500 },
    async (payer) => {
      await buy(payer, "04-20 09:00");
      await payer.send("POST", "cancel");
      at("06-03 09:00");
      await buy(payer, "07-10 09:00", bill("purchase", "growth", 10));
    },
  ],
  [
    "a cancellation that is undone is nothing",
    { "04 new": 1000 },
    async (payer) => {
      await buy(payer, "04-20 09:00");
      await payer.send("POST", "cancel");
      at("05-02 09:00");
      await payer.send("POST", "resume");
    },
  ],
  [
    "paying during a trial counts from the trial's end, however late the worker is",
    { "05 new": 1000 },
    async (payer) => {
      at("04-25 09:00");
      await trial(payer, 10);
      await buy(payer, "04-28 09:00");
      at("06-02 09:00");
    },
  ],
  [
    "a trial that runs out unpaid never counts",
    {},
    async (payer) => {
      at("04-14 09:00");
      await trial(payer, 1000);
    },
  ],
  [
    "a hold stops it, and its release brings it back",
    { "04 new": 1000, "05 churn": 1000, "06 reactivation": 1000 },
    async (payer) => {
      await buy(payer, "04-12 09:00");
      await live(payer, "05-15 09:00");
      await holdOrganization(bed.ctx, operator(payer));
      await live(payer, "06-10 09:00");
      await releaseOrganization(bed.ctx, operator(payer));
    },
  ],
  [
    "past due counts until the suspension",
    { "04 new": 1000, "06 churn": 1000 },
    async (payer) => {
      await buy(payer, "04-28 09:00");
      await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
    },
  ],
  [
    "a suspension that is paid off within its month is nothing",
    { "04 new": 1000 },
    async (payer) => {
      await buy(payer, "04-03 09:00");
      await bed.sandbox.setCard({ email: payer.email, behavior: "decline" });
      await live(payer, "05-20 09:00");
      expect((await payer.subscription()).status).toBe("suspended");
      await payer.pay({ ...RENEWAL, ...BY_CARD });
      await bed.sandbox.setCard({ email: payer.email, behavior: "succeed" });
    },
  ],
  [
    "one who came and went within a month is new when they stay",
    { "07 new": 1000 },
    async (payer) => {
      const reference = await buy(payer, "05-04 09:00");
      await refundPayment(bed.ctx, { reference, manual: true });
      await buy(payer, "07-04 09:00");
    },
  ],
  ["April's last second in Nairobi", { "04 new": 1000 }, (payer) => buy(payer, "04-30 23:59:59")],
  ["May's first", { "05 new": 1000 }, (payer) => buy(payer, "05-01 00:00")],
  [
    "a year is twelve equal months",
    { "04 new": 833.33 },
    (payer) => buy(payer, "04-10 09:00", bill("purchase", "core", 10, "yearly")),
  ],
];

describe("April to July", () => {
  const report = () => (at(LAST_DAY), table("from=2027-04&to=2027-07"));

  it.each(STORIES)("%s", async (_name, movements, story) => {
    const before = await report();
    const payer = await billPayer(bed);
    await story(payer);
    await live(payer, LAST_DAY);
    const moved = (await report()).flatMap((row, month) =>
      COLUMNS.slice(1, -1).map((column, place) => [
        `${row[0].slice(5)} ${column}`,
        row[place + 2] - before[month][place + 2],
      ]),
    );
    const rounded = moved.map(([name, amount]) => [name, Math.round(amount * 100) / 100]);
    expect(Object.fromEntries(rounded.filter(([, amount]) => amount !== 0))).toEqual(movements);
  });

  it("all of them together", async () => {
    expect(await report()).toEqual([
      ["2027-04", 0, 10583.33, 0, 0, 0, 0, 10583.33],
      ["2027-05", 10583.33, 2000, 0, 0, 0, 2000, 10583.33],
      ["2027-06", 10583.33, 0, 250, 1000, 2500, 1000, 8333.33],
      ["2027-07", 8333.33, 1000, 0, 1500, 0, 0, 10833.33],
    ]);
    expect(await table("from=2027-6&to=2027-06")).toEqual([(await report())[2]]);
  });

  it("a month in pesos ends at midnight in Manila, and a waiting cancellation needs no worker", async () => {
    for (const [time, seats] of [
      ["04-30 18:59:59", 1],
      ["04-30 19:00", 2],
    ] as const) {
      const payer = await billPayer(bed, { currency: "PHP" });
      await buy(payer, time, bill("purchase", "pro", seats));
      await payer.send("POST", "cancel");
    }
    const pesos = () => table("currency=php&from=2027-04&to=2027-06");
    at("05-30 18:59:58");
    expect((await pesos()).map((row) => row.at(-1))).toEqual([9.99, 29.97, 29.97]);
    at("06-15 09:00");
    expect(await pesos()).toEqual([
      ["2027-04", 0, 9.99, 0, 0, 0, 0, 9.99],
      ["2027-05", 9.99, 19.98, 0, 0, 0, 9.99, 19.98],
      ["2027-06", 19.98, 0, 0, 0, 0, 19.98, 0],
    ]);
  });

  it("the migration makes the same history from the events", async () => {
    const folder = readdirSync("prisma/migrations").find((name) => name.endsWith("_revenue"));
    const sql = readFileSync(`prisma/migrations/${folder}/migration.sql`, "utf8");
    const rows = () =>
      bed.ctx.db.revenueChange.findMany({ orderBy: [{ organizationId: "asc" }, { at: "asc" }] });
    const written = await rows();
    await bed.ctx.pool.query(`DELETE FROM revenue_changes; ${/WITH told[^;]+/.exec(sql)[0]}`);
    expect(await rows()).toEqual(written);
  });

  it("an organization on a test clock counts as far as its clock", async () => {
    const payer = await billPayer(bed, { currency: "PHP" });
    const clock = (time: string) => payer.send("POST", "test-clock", { now: eat(time) });
    const ends = async () =>
      (await table("currency=PHP&from=2030-01&to=2030-02")).map((row) => row.at(-1));
    at(LAST_DAY);
    await clock("2030-01-10 09:00");
    await payer.pay({ ...bill("purchase", "pro", 1), ...BY_CARD });
    await payer.send("POST", "cancel");
    expect(await ends()).toEqual([9.99, 9.99]);
    await clock("2030-02-20 09:00");
    expect(await ends()).toEqual([9.99, 0]);
  });
});

it.each([
  ["from=April", "from"],
  ["to=2027-13", "to"],
  ["from=2027-05&to=2027-04", "to"],
  ["from=2000-01&to=2999-01", "from"],
  ["currency=USD", "currency"],
])("refuses %s", async (query, field) => {
  const reply = await callOperator(bed, `GET /reports/revenue?${query}`);
  expect(reply.status).toBe(400);
  expect(JSON.stringify(reply)).toContain(`"${field}"`);
});

it("has the history of what the first release stored", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: END });
  onTestFinished(() => void vi.useRealTimers());
  const app = await install("0500f19");
  onTestFinished(app.close);

  // From test/release/scenario.ts. September: renewed 3,000, lapsed 1,000, yearly 120,000 / 12.
  // October: eleven at 1,000, carried 4,080 and scheduled 3,000; lapsed is suspended.
  // November: four at 1,000; a seat more for carried, 80, and for yearly, 2,000 / 12; and
  // suspended, ended and held are gone.
  expect(await table("from=2026-09&to=2026-11", app)).toEqual([
    ["2026-09", 0, 14000, 0, 0, 0, 0, 14000],
    ["2026-10", 14000, 18080, 0, 0, 0, 1000, 31080],
    ["2026-11", 31080, 4000, 246.67, 0, 0, 3000, 32326.67],
  ]);
  expect(await table("currency=PHP&from=2026-10&to=2026-10", app)).toEqual([
    ["2026-10", 0, 149.85, 0, 0, 0, 0, 149.85],
  ]);
  expect((await table("from=2027-01&to=2027-01", app))[0][2]).toBe(1000);
  // With no worker, the one that was cancelled still ends on its day.
  vi.setSystemTime(on("11-20 09:00"));
  expect((await table("from=2026-11&to=2026-11", app))[0][6]).toBe(4000);
});
