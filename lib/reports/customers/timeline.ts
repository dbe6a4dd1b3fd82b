import type { Context } from "@/lib/context";
import { ENTRY_TYPES, type EntryType, type MailOutcome } from "@/lib/contract/operator/timeline";
import type { Timeline, TimelineEntry, TimelineQuery } from "@/lib/contract/operator/timeline";
import { pageOf } from "@/lib/contract/paging";
import { listActions } from "@/lib/events/actions/list";
import { eventView } from "@/lib/events/view";
import { invoiceSummary, sellersInvoice } from "@/lib/invoices/view";
import { Prisma } from "@/lib/platform/db/generated/client";
import { noSuchOrganization } from "@/lib/platform/errors";
import { findSellerPayments } from "./payments";

const { sql, raw, join } = Prisma;

interface Source {
  /** The table, and a condition on it. */
  from: string;
  read(ctx: Context, ids: string[]): Promise<TimelineEntry[]>;
}

const SOURCES: Record<EntryType, Source> = {
  payment: {
    from: "payments WHERE status <> 'unsent'",
    async read(ctx, ids) {
      const payments = await findSellerPayments(ctx, { id: { in: ids } });
      return payments.map((data) => ({ type: "payment", id: data.id, at: data.createdAt, data }));
    },
  },
  invoice: {
    from: "invoices WHERE true",
    async read(ctx, ids) {
      const invoices = await ctx.db.invoice.findMany({
        where: { id: { in: ids } },
        omit: { content: true },
        include: { payment: { select: { reference: true, description: true } } },
      });
      return invoices
        .map((invoice) => sellersInvoice(ctx, invoiceSummary(ctx, invoice, invoice.payment)))
        .map((data) => ({ type: "invoice", id: data.id, at: data.issuedAt, data }));
    },
  },
  event: {
    // Payments and invoices have entries of their own.
    from: "events WHERE NOT starts_with(type, 'payment.') AND type <> 'invoice.issued'",
    async read({ db }, ids) {
      const events = (await db.event.findMany({ where: { id: { in: ids } } })).map(eventView);
      return events.map((data) => ({ type: "event", id: data.id, at: data.timestamp, data }));
    },
  },
  mail: {
    from: "sent_mails WHERE true",
    async read({ db }, ids) {
      const mails = await db.sentMail.findMany({ where: { id: { in: ids } } });
      return mails.map(({ id, createdAt, kind, subject, recipient, outcome }) => ({
        type: "mail",
        id,
        at: createdAt.toISOString(),
        data: { kind, subject, recipient, outcome: outcome as MailOutcome },
      }));
    },
  },
  action: {
    from: "actions WHERE true",
    async read(ctx, ids) {
      const { data: actions } = await listActions(ctx, { ids, limit: ids.length });
      return actions.map((data) => ({ type: "action", id: data.id, at: data.createdAt, data }));
    },
  },
};

/** Newest first, by the time in each id, since a test clock moves the dates of some and not others. */
export async function readTimeline(
  ctx: Context,
  organizationId: string,
  query: TimelineQuery,
): Promise<Timeline> {
  const page = pageOf(query);
  const { skip, take } = page.rows;
  const types = query.type ? [query.type] : ENTRY_TYPES;
  const own = (type: EntryType): Prisma.Sql =>
    sql`FROM ${raw(SOURCES[type].from)} AND organization_id = ${organizationId}`;
  const latest = types.map(
    (type) =>
      sql`(SELECT id, ${type}::text AS type ${own(type)} ORDER BY id DESC LIMIT ${skip + take})`,
  );
  const counts = types.map((type) => sql`(SELECT count(*) ${own(type)})`);
  const [listed, [counted]] = await Promise.all([
    ctx.db.$queryRaw<{ id: string; type: EntryType }[]>`
      SELECT id, type FROM (${join(latest, " UNION ALL ")}) latest
      ORDER BY split_part(id, '_', 2) COLLATE "C" DESC LIMIT ${take} OFFSET ${skip}`,
    ctx.db.$queryRaw<{ total: number }[]>`
      SELECT (${join(counts, " + ")})::int AS total FROM organizations WHERE id = ${organizationId}`,
  ]);
  if (!counted) throw noSuchOrganization(organizationId);
  const read = async (type: EntryType): Promise<TimelineEntry[]> => {
    const ids = listed.filter((each) => each.type === type).map(({ id }) => id);
    return ids.length > 0 ? SOURCES[type].read(ctx, ids) : [];
  };
  const entries = (await Promise.all(types.map(read))).flat();
  const data = listed.flatMap(({ id }) => entries.find((entry) => entry.id === id) ?? []);
  return { success: true, data, paging: page.describe(counted.total) };
}
