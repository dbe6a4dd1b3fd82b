import type { Actor } from "@/lib/context";
import { announceRows } from "@/lib/events/write";
import type { Transaction } from "@/lib/platform/db/client";
import { Prisma } from "@/lib/platform/db/generated/client";
import { insertRows } from "@/lib/platform/db/writes";
import { newId } from "@/lib/platform/ids";
import type { InvoiceDraft } from "./draft";
import { NUMBER_IN_SQL } from "./number";
import { invoiceEventData, UNSIGNED } from "./view";

interface Issue {
  organizationId: string;
  actor: Actor;
  /** The organization's billing time, and the real time. */
  issuedAt: Date;
  now: Date;
}

/**
 * Numbers the documents, and writes them with their tax records and events. It is one statement,
 * because numbering holds a lock that all organizations share until the commit.
 */
export async function writeInvoices(
  tx: Transaction,
  drafts: readonly InvoiceDraft[],
  { organizationId, actor, issuedAt, now }: Issue,
): Promise<void> {
  if (drafts.length === 0) return;
  // A fixed order of kinds, so that two commits never wait for each other's counter.
  const rows = drafts
    .toSorted((a, b) => a.kind.localeCompare(b.kind))
    .map(({ toSign, content, ...row }) => ({
      content: content as unknown as Prisma.InputJsonObject,
      ...row,
      organizationId,
      issuedAt,
    }));
  const records = insertRows(
    "tax_records",
    drafts.filter(({ toSign }) => toSign).map(({ id }) => ({ invoiceId: id, requestedAt: now })),
  );
  const events = drafts.map((draft) => ({
    id: newId("evt"),
    actor,
    data: invoiceEventData({ ...draft, issuedAt }, "", draft.toSign ? UNSIGNED : null),
  }));
  await tx.$write`
    WITH numbered AS (
      ${insertRows("invoices", rows)} RETURNING id, ${NUMBER_IN_SQL} AS number
    ), ${records ? Prisma.sql`recorded AS (${records}),` : Prisma.empty}
    ${announceRows(Prisma.sql`
      SELECT event.id, ${organizationId}, 'invoice.issued', actor,
        data || jsonb_build_object('number', number), ${issuedAt}
      FROM json_to_recordset(${JSON.stringify(events)}::json)
        AS event(id text, actor jsonb, data jsonb)
      JOIN numbered ON numbered.id = data ->> 'id'`)}`;
}
