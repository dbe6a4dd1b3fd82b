// The thread that `createPrinter` starts: a printout comes in, and a PDF goes out.
import { getPriority, setPriority } from "node:os";
import type { Printout } from "@/lib/invoices/pdf/printout";

/** On a busy core this leaves the thread a tenth of the time, so requests win and PDFs still come. */
const NICER_BY = 10;
const NICEST = 19;

// Only Linux gives each thread a priority of its own.
if (process.platform === "linux") setPriority(Math.min(getPriority() + NICER_BY, NICEST));

const { renderInvoice } = await import("@/lib/invoices/pdf/render");

/** Copied, because a small Buffer shares its memory with others, which would all be sent along. */
export default async (printout: Printout): Promise<Uint8Array> =>
  new Uint8Array(await renderInvoice(printout));
