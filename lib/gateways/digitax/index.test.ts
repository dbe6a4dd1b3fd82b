import { describe, expect, it } from "vitest";
import type { TaxDocument } from "../tax-signer";
import { useReplayServer } from "../testing/replay-server";
import { createDigitax } from ".";

const server = await useReplayServer();
const signer = () => createDigitax({ apiKey: "key", baseUrl: server.url, expectedPin: null }, 2000);

const document: TaxDocument = {
  number: "INV-1-abc",
  mark: "abc",
  day: "2026-12-18",
  description: "Core, 10 seats",
  total: 100_000,
  buyer: { name: "Demo Ltd", pin: null },
  paidBy: "card",
  credits: null,
};
const item = { id: "item_1", item_name: "Subscription services", tax_type_code: "B" };
const sale = { id: "sale_1", trader_invoice_number: document.number, serial_number: "KRACU1" };

describe("replies without the status, which DigiTax's schema leaves optional", () => {
  it("sells the item that is listed, and registers no other", async () => {
    server.reply([200, { data: [item] }], [201, { ...sale, receipt_signature: "" }]);
    expect(await signer().submit(document, false)).toMatchObject({
      outcome: "filed",
      signature: null,
      remark: null,
    });
    expect(server.received.map(({ line }) => line)).toEqual([
      "GET /items?page_size=20",
      "POST /sales",
    ]);
  });

  it("takes a signature as signed", async () => {
    server.reply([200, { ...sale, receipt_number: 7, receipt_signature: "ABCD" }]);
    expect(await signer().read("sale_1")).toMatchObject({ signature: { receiptNumber: 7 } });
  });
});

it("cuts the buyer's name to KRA's 60 characters, and never through a character", async () => {
  server.reply([200, { data: [item] }], [201, sale]);
  const buyer = { name: `${"a".repeat(59)}🎉 Savings and Credit`, pin: null };
  await signer().submit({ ...document, buyer }, false);
  expect(server.received[1]?.body).toMatchObject({ customer_name: "a".repeat(59) });
});
