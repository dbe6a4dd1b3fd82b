import type { Context } from "@/lib/context";
import type { Payment } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { enqueue } from "@/lib/platform/queue/jobs";
import type { Notice } from "@/lib/platform/queue/notices";

/** To the addresses that billing mail goes to today, and to no others. */
export async function resendReceipt({ db }: Context, payment: Payment): Promise<void> {
  const { organizationId, reference } = payment;
  const invoice = await db.invoice.findFirst({
    where: { paymentId: payment.id, kind: "invoice" },
    select: { id: true },
  });
  if (!invoice) throw new Refusal("not_found", "This payment was not paid, so it has no receipt.");
  const notice: Notice = {
    kind: "receipt",
    reference,
    invoiceId: invoice.id,
    paidThrough: null,
    copy: newId("mail"),
  };
  await enqueue(db, [{ task: "send_mail", payload: { organizationId, notice } }]);
}
