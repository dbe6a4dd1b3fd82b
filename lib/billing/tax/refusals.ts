import type { Context } from "@/lib/context";
import { lockOrganization } from "@/lib/identity/organizations";
import type { StoredDocument } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { findDocument } from "@/lib/invoices/read";
import type { Transaction } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";
import { enqueue, signingJob } from "@/lib/platform/queue/jobs";
import { dropRefusalFlag, withdraw } from "./records";

export function requireSigning({ taxSigner }: Context): void {
  if (taxSigner) return;
  throw new Refusal("invoice_refused", "Signing is off. Set DIGITAX_API_KEY to turn it on.");
}

/** Gives the document's number. */
function changeUnsigned(
  { db }: Context,
  idOrNumber: string,
  change: (tx: Transaction, document: StoredDocument) => Promise<void>,
): Promise<string> {
  return db.$transaction(async (tx) => {
    await lockOrganization(tx, (await findDocument(tx, null, idOrNumber)).document.organizationId);
    const { document } = await findDocument(tx, null, idOrNumber);
    const number = formatInvoiceNumber(document);
    if (!document.tax) throw new Refusal("invoice_refused", `${number} is not queued for KRA.`);
    if (document.tax.status === "signed") {
      throw new Refusal("invoice_refused", `${number} is signed already.`);
    }
    await change(tx, document);
    return number;
  });
}

/** Sends a refused document again, under a new number. One that is pending is only hurried. */
export function retrySigning(ctx: Context, idOrNumber: string): Promise<string> {
  return changeUnsigned(ctx, idOrNumber, async (tx, { id }) => {
    requireSigning(ctx);
    await tx.taxRecord.updateMany({
      where: { invoiceId: id, status: "failed" },
      data: {
        status: "pending",
        attempt: { increment: 1 },
        retriedAt: ctx.now(),
        sent: false,
        remoteId: null,
        problem: null,
      },
    });
    await dropRefusalFlag(tx, id);
    await enqueue(tx, [signingJob(id)]);
  });
}

/** For a refusal that the seller has settled with KRA in some other way. */
export function dismissRefusal(ctx: Context, idOrNumber: string): Promise<string> {
  return changeUnsigned(ctx, idOrNumber, async (tx, document) => {
    if (document.tax?.status === "failed") return withdraw(tx, document);
    throw new Refusal(
      "invoice_refused",
      "KRA may still sign this one. Only a refusal can be dismissed.",
    );
  });
}
