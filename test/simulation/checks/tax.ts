import { formatInvoiceNumber, type InvoiceNumber } from "@/lib/invoices/number";
import type { World } from "../world";
import { total } from "./prices";

interface Document extends InvoiceNumber {
  payment: string;
  total: number;
  signed: boolean;
}

const DOCUMENTS = `
  SELECT kind::text, number::int, payment_id AS payment, total::float,
    coalesce(t.status = 'signed', false) AS signed
  FROM invoices LEFT JOIN tax_records t ON t.invoice_id = id WHERE currency = 'KES'`;

/** By payment, since a refused invoice that was then corrected never reaches KRA, nor does its note. */
export async function checkTax(world: World): Promise<void> {
  if (!world.bed.ctx.taxSigner) return;
  const sales = (await world.bed.sandbox.listSales()).filter(({ status }) => status !== "FAILED");
  const unreported = new Map<string, number>();
  let matched = 0;
  for (const document of await world.query<Document>(DOCUMENTS)) {
    const number = formatInvoiceNumber(document);
    const atKra = sales
      .filter((sale) => sale.number.startsWith(`${number}-`))
      .map(({ lines }) => total(lines.map(({ totalCents }) => totalCents)));
    matched += atKra.length;
    if (atKra.join() !== (document.signed ? `${document.total}` : "")) {
      const detail = JSON.stringify({ ...document, atKra });
      world.breach("KRA has each signed document once, and no other", detail);
    }
    const missing = (document.kind === "invoice" ? 1 : -1) * (document.total - total(atKra));
    unreported.set(document.payment, (unreported.get(document.payment) ?? 0) + missing);
  }
  if (matched !== sales.length) {
    world.breach("KRA has each signed document once, and no other", `${matched}/${sales.length}`);
  }
  for (const [payment, missing] of unreported) {
    if (missing === 0) continue;
    world.breach("KRA has what was invoiced, less what was credited", `${payment}: ${missing}`);
  }
}
