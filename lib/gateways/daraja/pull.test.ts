import { expect, it, vi } from "vitest";
import { call } from "./call";
import type { Daraja } from "./http";
import { pullPayments } from "./pull";

vi.mock("./call");

const PAGE_SIZE = 2;
/** From 08:00 to 12:00 in Nairobi. */
const [FROM, TO] = [new Date("2026-11-01T05:00:00Z"), new Date("2026-11-01T09:00:00Z")];

const row = (transactionId: string, time: string, rest = {}) => ({
  transactionId,
  trxDate: `2026-11-01T${time}`,
  transactiontype: "c2b-pay-bill-debit",
  amount: "100.0",
  ...rest,
});
const sweep = { transactiontype: "merchant-to-organization-settlement" };
const reply = (status: number, body: object) => ({
  status,
  body,
  errorCode: null,
  errorMessage: null,
});

/** Pull as Safaricom documents it: the offset counts rows, and an empty span is an HTTP 500. */
async function pull(...listed: ReturnType<typeof row>[]) {
  vi.mocked(call).mockImplementation(async (_daraja, _path, json) => {
    const { StartDate = "", EndDate = "", OffSetValue } = json as Record<string, string>;
    const rows = listed
      .filter(({ trxDate }) => trxDate.slice(11, 19) >= StartDate.slice(11))
      .filter(({ trxDate }) => trxDate.slice(11, 19) <= EndDate.slice(11))
      .slice(Number(OffSetValue), Number(OffSetValue) + PAGE_SIZE);
    return rows.length > 0
      ? reply(200, { ResponseCode: "1000", Response: [rows] })
      : reply(500, { ResponseMessage: "The short code does not have any available transactions." });
  });
  const parts = [];
  for await (const part of pullPayments({} as Daraja, FROM, TO)) parts.push(part);
  expect(parts.every(({ whole }) => whole)).toBe(true);
  return parts.flatMap(({ payments }) => payments);
}

it("takes the 500 for an empty span as no payments", async () => {
  expect(await pull()).toEqual([]);
});

it("fails on any other 500", async () => {
  vi.mocked(call).mockResolvedValue(reply(500, { errorCode: "500.003.02" }));
  await expect(pullPayments({} as Daraja, FROM, TO).next()).rejects.toThrow("did not list");
});

it("leaves out sweeps and reversals, and finds the payment behind a page of them", async () => {
  const payments = await pull(
    row("ZSWEEP0001", "08:10:00+03:00", sweep),
    row("ZUNDONE001", "08:20:00+03:00", { transactiontype: "reversal", amount: "-100.0" }),
    row("ZSWEEP0002", "08:40:00+03:00", sweep),
    row("ZPAID00001", "08:50:00+03:00"),
  );
  expect(payments).toMatchObject([{ receipt: "ZPAID00001", amount: 10_000 }]);
});

it.each(["11:30:00+03:00", "11:30:00", "11:30:00Z"])("reads %s as Nairobi's time", async (time) => {
  expect(await pull(row("ZPAID00001", time))).toMatchObject([
    { paidAt: new Date("2026-11-01T08:30:00Z") },
  ]);
});
