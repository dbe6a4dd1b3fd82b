import { inNairobi } from "../core/clock";
import type { ApiRequest, Endpoint } from "../core/gateway-api";
import { Refusal } from "../core/refusal";
import { type Json, randomCode, textOf } from "../core/values";
import type { World } from "../world";
import { currentSale } from "./kra";
import type { SoldLine, TaxSale } from "./records";
import { creditNoteRequest, itemRequest, parse, saleRequest } from "./requests";
import { BUSINESS_ID, itemView, pageOf, saleView } from "./views";

function known<Row>(row: Row | undefined, what: string): Row {
  if (row === undefined) throw new Refusal(404, `${what} not found`);
  return row;
}

function refuseRepeat({ taxSales, settings }: World, number: string): void {
  const [existing] = taxSales.where("number", number);
  if (!existing) return;
  const metadata = { existing_sale_id: existing.id, trader_invoice_number: number };
  const extra = settings.conflictNamesSale ? { metadata } : {};
  throw new Refusal(409, "trader_invoice_number has already been used", extra);
}

function record(
  world: World,
  sale: Omit<TaxSale, "id" | "invoiceNumber" | "createdAt" | "status">,
): Json {
  const now = world.clock.now();
  if (sale.day > inNairobi(now).toISOString().slice(0, 10)) {
    throw new Refusal(400, "the date must not be in the future");
  }
  if (sale.lines.some(({ itemId }) => !world.taxItems.get(itemId))) {
    throw new Refusal(400, "an item is not registered");
  }
  const own = { id: `sale_${randomCode()}`, invoiceNumber: world.taxSales.rows.length + 1 };
  return saleView(
    world,
    world.taxSales.save({ ...sale, ...own, createdAt: now, status: "PENDING" }),
  );
}

function createSale(world: World, { body }: ApiRequest): Json {
  const sale = parse(saleRequest, body);
  refuseRepeat(world, sale.trader_invoice_number);
  return record(world, {
    number: sale.trader_invoice_number,
    day: sale.sale_date,
    paymentType: sale.payment_type_code,
    customerPin: sale.customer_tin,
    customerName: sale.customer_name,
    lines: sale.items,
  });
}

function isWithin(world: World, original: TaxSale, line: SoldLine): boolean {
  const sameItem = ({ itemId }: SoldLine): boolean => itemId === line.itemId;
  const sold = original.lines.find(sameItem);
  if (!sold || line.quantity > sold.quantity || line.unitPriceCents > sold.unitPriceCents)
    return false;
  const credited = world.taxSales
    .where("originalId", original.id)
    .filter(({ status }) => status !== "FAILED")
    .flatMap(({ lines }) => lines.filter(sameItem))
    .reduce((total, { totalCents }) => total + totalCents, 0);
  return credited + line.totalCents <= sold.totalCents;
}

function createCreditNote(world: World, { body }: ApiRequest): Json {
  const note = parse(creditNoteRequest, body);
  refuseRepeat(world, note.trader_invoice_number);
  const original = known(world.taxSales.get(note.sale_id), "sale");
  if (original.originalId || original.status !== "COMPLETED") {
    throw new Refusal(400, "only a signed sale can be credited");
  }
  if (note.return_date < original.day) throw new Refusal(400, "return_date is before the sale");
  if (!note.items.every((line) => isWithin(world, original, line))) {
    throw new Refusal(400, "the credit exceeds what is left of the sale");
  }
  return record(world, {
    number: note.trader_invoice_number,
    day: note.return_date,
    originalId: original.id,
    customerPin: original.customerPin,
    customerName: original.customerName,
    lines: note.items,
  });
}

const list =
  (notes: boolean): Endpoint["handle"] =>
  (world, { query }) => {
    const { start_date: from = "", end_date: to = "9" } = query;
    const rows = world.taxSales.rows.filter(
      ({ originalId, day }) => Boolean(originalId) === notes && from <= day && day <= to,
    );
    return pageOf(rows, query, (sale) => saleView(world, currentSale(world, sale)));
  };

function createItem({ taxItems }: World, { body }: ApiRequest): Json {
  const given = parse(itemRequest, body);
  const { origin_nation_code, item_type_code, package_unit_code, quantity_unit_code } = given;
  const serial = String(taxItems.rows.length + 1).padStart(7, "0");
  const code =
    origin_nation_code + item_type_code + package_unit_code + quantity_unit_code + serial;
  return itemView(taxItems.save({ id: `item_${randomCode()}`, code, given }), "PENDING");
}

const endpoint = (
  route: `${"GET" | "POST"} /${string}`,
  operation: Endpoint["operation"],
  handle: Endpoint["handle"],
): Endpoint => {
  const [method, path] = route.split(" ") as [Endpoint["method"], string];
  return {
    operation,
    method,
    path,
    handle,
    status: method === "POST" ? 201 : 200,
    subject: (world, { id, body }) => ({
      reference: textOf(body.trader_invoice_number) ?? world.taxSales.get(id)?.number,
    }),
  };
};

export const digitaxEndpoints: Endpoint[] = [
  endpoint("GET /etims-info", "etims_info", ({ sellerPin }) => ({
    tax_pin: sellerPin,
    branch_office_id: "00",
    business_id: BUSINESS_ID,
  })),
  endpoint("POST /items", "create_item", createItem),
  endpoint("GET /items", "list_items", ({ taxItems }, { query }) =>
    pageOf(taxItems.rows, query, itemView),
  ),
  endpoint("GET /items/:id", "fetch_item", ({ taxItems }, { id }) =>
    itemView(known(taxItems.get(id), "item")),
  ),
  endpoint("POST /sales", "create_sale", createSale),
  endpoint("GET /sales", "list_sales", list(false)),
  endpoint("GET /sales/:id", "fetch_sale", (world, { id }) =>
    saleView(world, currentSale(world, known(world.taxSales.get(id), "sale"))),
  ),
  endpoint("POST /credit-notes", "create_credit_note", createCreditNote),
  endpoint("GET /credit-notes", "list_credit_notes", list(true)),
];
