import type { Context } from "@/lib/context";
import { linesView } from "@/lib/contract/format";
import type { Settings } from "@/lib/platform/settings";
import { toMajor } from "@/lib/pricing/money";
import type { Line } from "@/lib/pricing/period";
import { type Buyer, draftInvoice } from "./draft";
import type { Printout } from "./pdf/printout";
import { readInvoice } from "./read";
import { vatView } from "./view";

export async function printoutOf(
  ctx: Context,
  organizationId: string,
  idOrNumber: string,
): Promise<Printout & { number: string }> {
  const invoice = await readInvoice(ctx, organizationId, idOrNumber);
  return { ...invoice, logo: ctx.settings.sellerLogo };
}

interface Order {
  reference: string;
  lines: Line[];
  issuedAt: Date;
  payBy: Date | null;
}

/** What an invoice would say once the order is paid. It takes no number and is never signed. */
export function proForma(settings: Settings, customer: Buyer, order: Order): Printout {
  const { reference, lines, issuedAt, payBy } = order;
  const payment = { id: "", reference, methodLabel: null };
  const { total, currency, content } = draftInvoice(settings, customer, { payment, lines });
  return {
    kind: "pro_forma",
    number: null,
    reference,
    currency,
    issuedAt: issuedAt.toISOString(),
    payBy: payBy?.toISOString(),
    seller: content.seller,
    buyer: content.buyer,
    lines: linesView(lines),
    total: toMajor(total),
    vat: vatView(content),
    notice: "This is not a tax invoice. You get an invoice when your payment arrives.",
    logo: settings.sellerLogo,
    payTo: content.payTo,
  };
}

/** `organizationId` says whose turn at the printer it takes. */
export const renderPdf = (
  ctx: Context,
  organizationId: string,
  printout: Printout,
): Promise<Buffer> => ctx.printer.print(organizationId, printout);
