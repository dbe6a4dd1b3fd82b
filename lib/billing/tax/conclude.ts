import type { Context } from "@/lib/context";
import { writeEvents } from "@/lib/events/write";
import type { Filed, Refused } from "@/lib/gateways/tax-signer";
import { lockOrganization } from "@/lib/identity/organizations";
import { invoiceAt, readFamily } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { invoiceEventData, taxView } from "@/lib/invoices/view";
import type { Transaction } from "@/lib/platform/db/client";
import type { Prisma } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { newId } from "@/lib/platform/ids";
import { enqueue } from "@/lib/platform/queue/jobs";
import type { Signing } from "./document";
import { wakeFamily, withdraw } from "./records";

/** Updates the tax record. False if another run of the job has already finished this attempt. */
export async function note(
  tx: Transaction,
  { record: { invoiceId, attempt } }: Signing,
  data: Prisma.TaxRecordUpdateManyMutationInput,
): Promise<boolean> {
  const where = { invoiceId, attempt, status: "pending" } as const;
  return (await tx.taxRecord.updateMany({ where, data })).count > 0;
}

export function recordSignature(ctx: Context, signing: Signing, filed: Filed): Promise<void> {
  const { id, organizationId, paymentId } = signing.document;
  return ctx.db.$transaction(async (tx) => {
    await lockOrganization(tx, organizationId);
    const won = await note(tx, signing, {
      status: "signed",
      signature: filed.signature ?? undefined,
      signedAt: ctx.now(),
      remoteId: filed.id,
      itemId: filed.itemId ?? undefined,
      problem: null,
    });
    const family = won ? await readFamily(tx, paymentId) : [];
    const signed = family.find((each) => each.id === id);
    if (!signed) return;

    const { testClock } = await tx.organization.findUniqueOrThrow({
      where: { id: organizationId },
      select: { testClock: true },
    });
    const data = invoiceEventData(signed, formatInvoiceNumber(signed), taxView(signed, family));
    const event = {
      id: newId("evt"),
      type: "invoice.signed",
      actor: { type: "system" },
      data,
    } as const;
    await writeEvents(tx, organizationId, [event], testClock ?? ctx.now());
    if (signed.tax?.copyOwed) {
      const notice = { kind: "signed_copy", invoiceId: id, reference: data.reference } as const;
      await enqueue(tx, [{ task: "send_mail", payload: { organizationId, notice } }]);
    }
    await wakeFamily(tx, paymentId);
  });
}

export function recordRefusal(ctx: Context, signing: Signing, { reason }: Refused): Promise<void> {
  const { document } = signing;
  const { id, kind, revision, organizationId, paymentId, content } = document;
  return ctx.db.$transaction(async (tx) => {
    await lockOrganization(tx, organizationId);
    if (!(await note(tx, signing, { status: "failed", problem: reason }))) return;
    const replaced = kind === "invoice" && invoiceAt(await readFamily(tx, paymentId), revision + 1);
    if (replaced) return withdraw(tx, document);
    await raiseFlag(tx, {
      kind: "tax_refused",
      subject: id,
      message: `${formatInvoiceNumber(document)} is not signed. ${reason} Retry or correct it under Tax invoices in the console.`,
      organizationId,
      reference: content.reference,
    });
  });
}
