import { afterAll, beforeAll, expect, test } from "vitest";
import { handleApi } from "@/lib/api";
import { attachmentsOf } from "@/lib/messaging/mail/document";
import { bedPayer } from "@/test/support/bed-payer";
import { asOwner, callApi } from "@/test/support/call-api";
import { variedHan } from "@/test/support/han";
import { pdfPages } from "@/test/support/pdf-text";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

async function invoiceTo(details: object, description: string) {
  const payer = await bedPayer(bed);
  await callApi(bed.ctx, asOwner(payer), "PUT /v1/billing/details", details);
  await payer.payByCard({ amount: 100, metadata: { description } });
  const [{ id }] = (await payer.call("invoices")).data;
  const url = `http://localhost/v1/billing/invoices/${id}/pdf`;
  const download = async () => {
    const reply = await handleApi(bed.ctx, new Request(url, { headers: asOwner(payer) }));
    expect(reply.status).toBe(200);
    return Buffer.from(await reply.arrayBuffer());
  };
  return { organizationId: payer.organizationId, download };
}

test("20 downloads of the heaviest invoice, its mail and a neighbour's invoice are all served", async () => {
  const details = { legalName: variedHan(200), address: variedHan(500, 200) };
  const heavy = await invoiceTo(details, variedHan(200, 700));
  const neighbour = await invoiceTo({ legalName: "北京星辰科技有限公司" }, "Training");
  const { rows } = await bed.ctx.pool.query(
    `SELECT payload FROM graphile_worker._private_jobs
     WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' ->> 'invoiceId' IS NOT NULL`,
    [heavy.organizationId],
  );

  const [copies, [attachment], ordinary] = await Promise.all([
    Promise.all(Array.from({ length: 20 }, heavy.download)),
    attachmentsOf(bed.ctx, rows[0].payload),
    neighbour.download(),
  ]);

  // No font has the rarest characters, and each of those is marked.
  const text = (await pdfPages(attachment!.content)).join("");
  expect(text.match(/[\p{sc=Han}\ufffd]/gu)).toHaveLength(900);
  expect(copies.filter((copy) => copy.equals(attachment!.content))).toHaveLength(20);
  expect((await pdfPages(ordinary))[0]).toContain("北京星辰科技有限公司");
});
