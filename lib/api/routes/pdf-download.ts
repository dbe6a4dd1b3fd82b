import type { Context } from "@/lib/context";
import { printoutOf, renderPdf } from "@/lib/invoices/printout";
import { download } from "../http/download";

export const pdfDownload = (pdf: Uint8Array, name: string): Response =>
  download(new Uint8Array(pdf), "application/pdf", `inline; filename="${name}.pdf"`);

export async function invoiceDownload(
  ctx: Context,
  organizationId: string,
  idOrNumber: string,
): Promise<Response> {
  const invoice = await printoutOf(ctx, organizationId, idOrNumber);
  return pdfDownload(await renderPdf(ctx, organizationId, invoice), invoice.number);
}
