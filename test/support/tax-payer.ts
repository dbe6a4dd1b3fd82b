import { refundPayment } from "@/lib/billing/refunds/request";
import { runJob } from "@/lib/jobs/tasks";
import { bill, billPayer, BY_CARD } from "./bill-payer";
import type { TestBed } from "./test-bed";

export const BUYER = { legalName: "Demo Buyer Ltd", taxPin: "P000000042Z" };

/** A Kenyan business with a PIN, on a bed that signs. Its jobs run only in `work`. */
export async function taxPayer(bed: TestBed, details: object = BUYER) {
  const payer = await billPayer(bed);
  await payer.send("PUT", "details", details);
  const documents = async () => (await payer.read("invoices")).reverse();
  const invoice = (idOrNumber: string) => payer.read(`invoices/${idOrNumber}`);
  const latest = async () => invoice((await documents()).at(-1).id);
  return {
    ...payer,
    documents,
    invoice,
    latest,
    /** Core with 10 seats, for 1,000 unless told. Gives the invoice. */
    async buy(how: object = BY_CARD) {
      await payer.pay({ ...bill("purchase", "core", 10), ...how });
      return latest();
    },
    async refund(reference: string, amount: number) {
      await refundPayment(bed.ctx, {
        reference,
        amount: amount * 100,
        manual: true,
        goodwill: true,
      });
      return latest();
    },
    correct: (id: string, body: object) => payer.send("POST", `invoices/${id}/correct`, body),
    /** What DigiTax holds under a document's number. */
    sales: ({ number }: { number: string }) => bed.sandbox.listSales({ number }),
    inbox: async () =>
      (await bed.sandbox.listMails({ to: payer.email })).map((mail) => ({
        ...mail,
        kind: mail.headers["x-nyota-notice"],
      })),
    /** Runs its queued signing jobs, and its mail if asked, once in each round. */
    async work(rounds = 2, { mail = false } = {}) {
      const ids = (await documents()).map(({ id }: { id: string }) => id);
      for (let round = 0; round < rounds; round++) {
        const { rows } = await bed.ctx.pool.query(
          `DELETE FROM graphile_worker._private_jobs
           WHERE payload ->> 'invoiceId' = ANY ($1)
             OR ($2 AND payload ->> 'organizationId' = $3 AND payload -> 'notice' IS NOT NULL)
           RETURNING id, payload`,
          [ids, mail, payer.organizationId],
        );
        // Newest first, so that a credit note gets its turn before its invoice.
        for (const { payload } of rows.sort((a, b) => b.id - a.id)) {
          const task = payload.notice ? "send_mail" : "sign_invoice";
          await runJob(bed.ctx, { task, payload, key: payload.invoiceId });
        }
      }
    },
  };
}
