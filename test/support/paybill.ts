import { expect } from "vitest";
import { runJob } from "@/lib/jobs/tasks";
import { billPayer } from "./bill-payer";
import { callApi } from "./call-api";
import type { TestBed } from "./test-bed";

/** Posts a confirmation as Safaricom would. */
export function confirm(bed: TestBed, body: object, headers = {}) {
  const secret = bed.ctx.settings.transfers?.callbackSecret;
  return callApi(bed.ctx, headers, `POST /v1/webhooks/paybill/${secret}/confirmation`, body);
}

/** A `billPayer` who can also send money to the Paybill. */
export async function transferPayer(bed: TestBed) {
  const payer = await billPayer(bed);
  const accountNumber: string = (await payer.read("paybill")).accountNumber;
  return {
    ...payer,
    accountNumber,
    /** In shillings. Gives the receipt. */
    async push(amount: number, account = accountNumber) {
      const { receipt, confirmation } = await bed.sandbox.payBill({ account, amount });
      expect(await confirm(bed, confirmation)).toMatchObject({ status: 200, ResultCode: 0 });
      return receipt;
    },
    /** Sends the queued mail, and gives the text of each, oldest first. */
    async mails() {
      const { rows } = await bed.ctx.pool.query(
        `WITH taken AS (
           DELETE FROM graphile_worker._private_jobs
           WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' IS NOT NULL
           RETURNING id, payload)
         SELECT payload FROM taken ORDER BY id`,
        [payer.organizationId],
      );
      const inbox = () => bed.sandbox.listMails({ to: payer.email });
      const before = (await inbox()).length;
      for (const { payload } of rows) await runJob(bed.ctx, { task: "send_mail", payload });
      return (await inbox()).slice(before).map(({ text }) => text.replaceAll("\u00a0", " "));
    },
  };
}
