import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheaperWithMoreSeats, listPrice, DEFAULT_PRICES } from "./catalog";
import { formatMoney, share } from "./money";

const seats = fc.integer({ min: 1, max: 1_000_000 });
const plan = fc.constantFrom("core", "growth", "scale");

describe("list prices", () => {
  it("are whole shillings, and ten months' worth for a year", () => {
    fc.assert(
      fc.property(plan, seats, (plan, seats) => {
        const monthly = listPrice(DEFAULT_PRICES.KES, { plan, seats, cycle: "monthly" });
        expect(monthly % 100).toBe(0);
        expect(listPrice(DEFAULT_PRICES.KES, { plan, seats, cycle: "yearly" })).toBe(10 * monthly);
      }),
    );
  });

  it("are 999 centavos a seat in pesos", () => {
    expect(listPrice(DEFAULT_PRICES.PHP, { plan: "pro", seats: 3, cycle: "monthly" })).toBe(2997);
    expect(listPrice(DEFAULT_PRICES.PHP, { plan: "pro", seats: 1, cycle: "yearly" })).toBe(9990);
  });

  it("do not exist for another currency's plan", () => {
    expect(() =>
      listPrice(DEFAULT_PRICES.KES, { plan: "pro", seats: 1, cycle: "monthly" }),
    ).toThrow(/No price/);
  });

  it.each([
    [40, undefined],
    [41, 51],
    [50, 51],
    [51, undefined],
    [376, 501],
    [5001, undefined],
  ])("for %i Core seats are beaten by %s seats", (seats, better) => {
    expect(
      cheaperWithMoreSeats(DEFAULT_PRICES.KES, { plan: "core", seats, cycle: "monthly" })?.seats,
    ).toBe(better);
  });
});

describe("share", () => {
  it("rounds half up", () => {
    expect([share(100, 1, 2, 100), share(300, 1, 2, 100), share(100, 49, 100, 100)]).toEqual([
      100, 200, 0,
    ]);
    expect(share(999, 15, 30, 1)).toBe(500);
  });

  it("is never more than half a step out, even at the largest price", () => {
    const amount = fc.integer({ min: 0, max: 160_000_000_000 });
    fc.assert(
      fc.property(amount, fc.nat(366), fc.constantFrom(1, 100), (amount, days, step) => {
        const result = share(amount, days, 366, step);
        expect(result % step).toBe(0);
        expect(Math.abs(result * 366 - amount * days) * 2).toBeLessThanOrEqual(step * 366);
      }),
    );
  });
});

it.each([
  [133_300, "KES", "KES\u00a01,333"],
  [13_793, "KES", "KES\u00a0137.93"],
  [-66_700, "KES", "−KES\u00a0667"],
  [999, "PHP", "₱9.99"],
  [100_000, "PHP", "₱1,000.00"],
] as const)("writes %i %s as %s", (amount, currency, written) => {
  expect(formatMoney(amount, currency)).toBe(written);
});
