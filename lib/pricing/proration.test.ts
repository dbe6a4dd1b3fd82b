import fc from "fast-check";
import { expect, it } from "vitest";
import { addMs, DAY_MS } from "./calendar";
import { atListPrice, DEFAULT_PRICES } from "./catalog";
import { newPeriod } from "./period";
import { fund, quoteChange } from "./proration";
import { shorten } from "./shorten";

const APRIL = new Date("2027-04-01T09:00+03:00");
const anyTerms = (cycles) =>
  fc
    .record({
      plan: fc.constantFrom("core", "growth", "scale"),
      seats: fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 1_000_000 })),
      cycle: fc.constantFrom(...cycles),
    })
    .map((terms) => atListPrice(DEFAULT_PRICES.KES, terms));
const withinApril = fc.integer({ min: 0, max: 30 * DAY_MS - 1 }).map((ms) => addMs(APRIL, ms));

const quote = (from, target, now, credit = 0, start = APRIL) =>
  quoteChange({
    periods: [newPeriod(from, start, 1, "KES")],
    target,
    credit,
    currency: "KES",
    now,
  });

it("splits every difference exactly into credit, charge and carry", () => {
  const terms = anyTerms(["monthly", "yearly"]);
  fc.assert(
    fc.property(terms, terms, withinApril, fc.nat(5000), (from, to, now, shillings) => {
      const q = quote(from, to, now, shillings * 100);
      const difference = q.newCharge - q.unusedCredit;
      expect(q.amountDue + q.creditApplied + q.carried - q.creditIssued).toBe(difference);
      expect(q.lines.reduce((total, line) => total + line.amount, 0)).toBe(difference);
      expect(q.unusedCredit).toBeLessThanOrEqual(from.price);
      expect(q.creditApplied).toBeLessThanOrEqual(shillings * 100);
      expect(q.amountDue === 0 || q.amountDue >= 300).toBe(true);
      expect(q.amountDue % 100).toBe(0);
    }),
  );
});

const cost = (from, to, now, start) => {
  const { newCharge, unusedCredit } = quote(from, to, now, 0, start);
  return newCharge - unusedCredit;
};

it("gives nothing for switching there and back", () => {
  const terms = anyTerms(["monthly"]);
  fc.assert(
    fc.property(terms, terms, withinApril, (a, b, now) => {
      expect(cost(a, b, now) + cost(b, a, now)).toBeGreaterThanOrEqual(0);
    }),
    { numRuns: 1000 },
  );
});

it("gives nothing for it where rounding alone would", () => {
  // 450 against 440 a month comes to 116 − 114 over 8 of 31 days, but to 102 − 99 over 7.
  const scale = atListPrice(DEFAULT_PRICES.KES, { plan: "scale", seats: 2, cycle: "monthly" });
  const growth = atListPrice(DEFAULT_PRICES.KES, { plan: "growth", seats: 3, cycle: "monthly" });
  const [may, now] = [new Date("2027-05-01T09:00+03:00"), new Date("2027-05-24T15:00+03:00")];
  expect([cost(scale, growth, now, may), cost(growth, scale, now, may)]).toEqual([2_00, -2_00]);
});

it.each([
  [1000_00, 0, { creditApplied: 0, amountDue: 1000_00, carried: 0 }],
  [1000_00, 997_00, { creditApplied: 997_00, amountDue: 3_00, carried: 0 }],
  [1000_00, 998_00, { creditApplied: 998_00, amountDue: 0, carried: 2_00 }],
  [1000_00, 5000_00, { creditApplied: 1000_00, amountDue: 0, carried: 0 }],
])("funds %i with %i of credit", (total, credit, funding) => {
  expect(fund(total, credit, "KES")).toEqual(funding);
});

it("takes paid time back from the end", () => {
  const terms = atListPrice(DEFAULT_PRICES.KES, { plan: "growth", seats: 20, cycle: "monthly" });
  const april = newPeriod(terms, APRIL, 1, "KES");
  const may = newPeriod(terms, april.end, 1, "KES");
  const now = new Date("2027-04-11T15:00+03:00");

  expect(shorten([april, may], () => true, 3000_00, now, "KES")).toEqual({
    periods: [april, null],
    taken: 3000_00,
  });
  expect(shorten([april, may], () => true, 4000_00, now, "KES").periods).toEqual([
    { ...april, end: new Date("2027-04-21T09:00+03:00") },
    null,
  ]);
  expect(shorten([april, may], () => true, 6000_00, now, "KES")).toEqual({
    periods: [null, null],
    taken: 5000_00,
  });
});

it("credits all that is left of a period paid ahead which a refund cut short", () => {
  const terms = atListPrice(DEFAULT_PRICES.KES, { plan: "growth", seats: 20, cycle: "monthly" });
  const april = newPeriod(terms, APRIL, 1, "KES");
  const now = new Date("2027-04-11T15:00+03:00");
  const { periods } = shorten(
    [april, newPeriod(terms, april.end, 1, "KES")],
    () => true,
    10_00,
    now,
    "KES",
  );
  const target = { ...terms, cycle: "yearly" };
  const quoted = quoteChange({ periods, target, credit: 0, currency: "KES", now });
  expect(quoted.unusedCredit).toBe(1900_00 + 2990_00);
});
