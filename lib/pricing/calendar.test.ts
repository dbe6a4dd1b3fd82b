import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { anchorAt, daysBetween } from "./calendar";
import { formatDate, formatNumericDate, localDay, periodEnd, ZONES } from "./calendar";

afterEach(() => vi.unstubAllEnvs());

describe.each(["UTC", "America/Los_Angeles", "Pacific/Kiritimati"])("on a server in %s", (zone) => {
  it.each([
    ["2027-01-31T09:00+03:00", "monthly", 31, "KES", "2027-02-28T09:00+03:00"],
    ["2027-02-28T09:00+03:00", "monthly", 31, "KES", "2027-03-31T09:00+03:00"],
    ["2028-01-31T09:00+03:00", "monthly", 31, "KES", "2028-02-29T09:00+03:00"],
    ["2027-03-01T01:30+03:00", "monthly", 1, "KES", "2027-04-01T01:30+03:00"],
    ["2027-12-31T23:59+03:00", "monthly", 31, "KES", "2028-01-31T23:59+03:00"],
    ["2028-02-29T09:00+03:00", "yearly", 29, "KES", "2029-02-28T09:00+03:00"],
    ["2031-02-28T09:00+03:00", "yearly", 29, "KES", "2032-02-29T09:00+03:00"],
    ["2027-05-01T07:00+08:00", "monthly", 1, "PHP", "2027-06-01T07:00+08:00"],
  ] as const)("%s, %s on day %i in %s, ends %s", (start, cycle, anchor, currency, end) => {
    vi.stubEnv("TZ", zone);
    expect(periodEnd(new Date(start), cycle, anchor, currency)).toEqual(new Date(end));
  });

  it("writes the organization's date", () => {
    vi.stubEnv("TZ", zone);
    const instant = new Date("2025-11-29T21:30:00Z");
    expect(formatNumericDate(instant, "KES")).toBe("30/11/2025");
    expect(formatDate(instant, "KES")).toBe("30 November 2025");
  });
});

const anyStart = fc.date({
  min: new Date("2000-01-01"),
  max: new Date("2199-01-01"),
  noInvalidDate: true,
});

it("makes a whole month or year from any day, whatever the anchor was", () => {
  fc.assert(
    fc.property(anyStart, fc.integer({ min: 1, max: 31 }), (start, anchor) => {
      const days = (cycle) =>
        daysBetween(start, periodEnd(start, cycle, anchorAt(start, anchor, "KES"), "KES"));
      expect([28, 29, 30, 31]).toContain(days("monthly"));
      expect([365, 366]).toContain(days("yearly"));
    }),
  );
});

it("agrees with the zone database, and twelve months make a year", () => {
  fc.assert(
    fc.property(anyStart, fc.constantFrom("KES", "PHP"), (start, currency) => {
      const timeZone = ZONES[currency].name;
      const clock = (date) => date.toLocaleTimeString("en-GB", { timeZone });
      const anchor = localDay(start, currency);
      expect(String(anchor)).toBe(start.toLocaleDateString("en-US", { timeZone, day: "numeric" }));

      let end = start;
      for (let month = 0; month < 12; month++) end = periodEnd(end, "monthly", anchor, currency);
      expect(end).toEqual(periodEnd(start, "yearly", anchor, currency));
      expect(clock(end)).toBe(clock(start));
    }),
  );
});
