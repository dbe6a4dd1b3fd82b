import type { Context } from "@/lib/context";
import type { DaysQuery, JournalReport, JournalRow } from "@/lib/contract/operator/finance";
import { pageOf, type PageQuery } from "@/lib/contract/paging";
import { daysIn } from "@/lib/invoices/local-days";
import { Prisma } from "@/lib/platform/db/generated/client";
import { CURRENCIES, sum, toMajor } from "@/lib/pricing/money";
import { asText, BATCH_SIZE, type Columns, csvStream, localTime } from "../csv";
import { DEFAULT_CURRENCY } from "../months";

const { sql, empty } = Prisma;

type Sides = JournalReport["accounts"][number];

/** Money that came in a currency which is not sold in goes with the default one. */
function matching({ currency = DEFAULT_CURRENCY, ...days }: DaysQuery): Prisma.Sql {
  const { gte, lt } = daysIn(currency, days);
  const others = CURRENCIES.filter((each) => each !== currency);
  return sql`
    ${currency === DEFAULT_CURRENCY ? sql`currency <> ALL (${others})` : sql`currency = ${currency}`}
    ${gte ? sql`AND created_at >= ${gte}` : empty} ${lt ? sql`AND created_at < ${lt}` : empty}`;
}

const inMajor = <Row extends Sides>(row: Row): Row => ({
  ...row,
  debit: toMajor(row.debit),
  credit: toMajor(row.credit),
});

async function readEntries(
  { db }: Context,
  where: Prisma.Sql,
  order: Prisma.Sql,
  { skip, take }: { skip: number; take: number },
): Promise<JournalRow[]> {
  const rows = await db.$queryRaw<(Omit<JournalRow, "postedAt"> & { postedAt: Date })[]>`
    SELECT e.id::text, posting_id AS "postingId", e.created_at AS "postedAt", kind, account,
      e.currency, e.description, greatest(e.amount, 0)::float8 AS debit,
      greatest(-e.amount, 0)::float8 AS credit, o.id AS "organizationId",
      o.name AS "organizationName", p.reference
    FROM (SELECT * FROM ledger_entries e WHERE ${where} ORDER BY ${order} LIMIT ${take} OFFSET ${skip}) e
    LEFT JOIN organizations o ON o.id = e.organization_id
    LEFT JOIN payments p ON p.id = e.payment_id
    ORDER BY ${order}`;
  return rows.map((row) => inMajor({ ...row, postedAt: row.postedAt.toISOString() }));
}

/** The ledger's entries, newest first. */
export async function readJournal(
  ctx: Context,
  query: DaysQuery & PageQuery,
): Promise<JournalReport> {
  const [page, where] = [pageOf(query), matching(query)];
  const [data, accounts] = await Promise.all([
    readEntries(ctx, where, sql`e.created_at DESC, e.id DESC`, page.rows),
    ctx.db.$queryRaw<(Sides & { count: number })[]>`
      SELECT account, currency, count(*)::int AS count, sum(greatest(amount, 0))::float8 AS debit,
        sum(greatest(-amount, 0))::float8 AS credit
      FROM ledger_entries WHERE ${where} GROUP BY currency, account ORDER BY currency, account`,
  ]);
  return {
    success: true,
    data,
    accounts: accounts.map(({ count, ...sides }) => inMajor(sides)),
    paging: page.describe(sum(accounts.map(({ count }) => count))),
  };
}

/** Oldest first. */
export function exportJournal(ctx: Context, query: DaysQuery): ReadableStream<Uint8Array> {
  const columns: Columns<JournalRow> = {
    Date: (row) => localTime(new Date(row.postedAt), query.currency ?? DEFAULT_CURRENCY),
    Posting: (row) => row.postingId,
    Kind: (row) => row.kind,
    Account: (row) => row.account,
    Currency: (row) => asText(row.currency),
    Debit: (row) => row.debit.toFixed(2),
    Credit: (row) => row.credit.toFixed(2),
    Description: (row) => asText(row.description),
    Customer: (row) => asText(row.organizationName),
    Reference: (row) => asText(row.reference),
    Organization: (row) => row.organizationId,
  };
  return csvStream(columns, (last) => {
    const after = last
      ? sql`AND (created_at, id) > (${last.postedAt}::timestamptz, ${last.id}::bigint)`
      : empty;
    const batch = { skip: 0, take: BATCH_SIZE };
    return readEntries(ctx, sql`${matching(query)} ${after}`, sql`e.created_at, e.id`, batch);
  });
}
