import { inNairobi } from "../core/clock";
import { Refusal } from "../core/refusal";
import type { Json } from "../core/values";
import type { World } from "../world";
import type { SoldLine, TaxItem, TaxSale } from "./records";

export const BUSINESS_ID = "business_SANDBOX";
const SERIAL_NUMBER = "KRACU0000000000";
const MAX_PAGE_SIZE = 20;

const bandOf = (world: World, line: SoldLine): string =>
  String(world.taxItems.get(line.itemId)?.given.tax_type_code);
const rateOf = (band: string): number => (band === "B" ? 16 : 0);

/** Prices include the tax. */
function split(world: World, line: SoldLine): { net: number; tax: number } {
  const net = Math.round((line.totalCents * 100) / (100 + rateOf(bandOf(world, line))));
  return { net, tax: line.totalCents - net };
}

export function taxSummary(world: World, { lines }: TaxSale): Record<string, number> {
  const entries = [..."ABCDE"].flatMap((band) => {
    const parts = lines
      .filter((line) => bandOf(world, line) === band)
      .map((line) => split(world, line));
    const all = (part: "net" | "tax"): number =>
      parts.reduce((total, each) => total + each[part], 0) / 100;
    const letter = band.toLowerCase();
    return [
      [`taxable_amount_${letter}`, all("net")],
      [`tax_rate_${letter}`, rateOf(band)],
      [`tax_amount_${letter}`, all("tax")],
    ];
  });
  return Object.fromEntries(entries) as Record<string, number>;
}

export const itemView = ({ id, code, given }: TaxItem, status = "COMPLETE"): Json => ({
  ...given,
  id,
  etims_item_code: code,
  is_stock_item: false,
  stock_quantity: 0,
  active: true,
  status,
});

export function saleView(world: World, sale: TaxSale): Json {
  const { signed } = sale;
  const at = inNairobi(signed?.at ?? sale.createdAt);
  const time = { timeZone: "UTC", hour: "2-digit", minute: "2-digit", second: "2-digit" } as const;
  return {
    id: sale.id,
    status: sale.status,
    trader_invoice_number: sale.number,
    serial_number: SERIAL_NUMBER,
    invoice_number: sale.invoiceNumber,
    receipt_number: signed?.receiptNumber ?? 0,
    receipt_signature: signed?.signature ?? "",
    internal_data: signed?.internalData ?? "",
    etims_url: signed
      ? `${world.url}/etims/receipt?Data=${world.sellerPin}00${signed.signature}`
      : "",
    offline_url: `${world.url}/etims/r/${BUSINESS_ID}/${sale.number}`,
    date: at.toLocaleDateString("en-GB", { timeZone: "UTC" }),
    time: at.toLocaleTimeString("en-US", time).replace(/\s/g, " ").toLowerCase(),
    receipt_type_code: sale.originalId ? "R" : "S",
    original_sale_id: sale.originalId,
    customer_tin: sale.customerPin ?? "",
    customer_name: sale.customerName ?? "",
    kra_response_message: sale.refusal,
    sales_tax_summary: taxSummary(world, sale),
    item_list: sale.lines.map((line, index) => ({
      id: `${sale.id}_line_${index + 1}`,
      item_id: line.itemId,
      etims_item_code: world.taxItems.get(line.itemId)?.code,
      quantity: line.quantity,
      unit_price: line.unitPriceCents / 100,
      total_amount: line.totalCents / 100,
      taxable_amount: split(world, line).net / 100,
      tax_amount: split(world, line).tax / 100,
      tax_type_code: bandOf(world, line),
    })),
  };
}

/** Oldest first, which makes a client that looks for its latest sale turn the pages. */
export function pageOf<Row extends { id: string }>(
  rows: Row[],
  { after, page_size: wanted = String(MAX_PAGE_SIZE) }: Record<string, string>,
  view: (row: Row) => Json,
): Json {
  const size = Number(wanted);
  if (!Number.isInteger(size) || size < 1 || size > MAX_PAGE_SIZE) {
    throw new Refusal(400, `page_size must be from 1 to ${MAX_PAGE_SIZE}`);
  }
  const start = rows.findIndex(({ id }) => id === after) + 1;
  const page = rows.slice(start, start + size);
  const next = start + size < rows.length ? page.at(-1)?.id : undefined;
  return {
    data: page.map((row) => view(row)),
    pagination: { next, previous: after, page_size: size },
  };
}
