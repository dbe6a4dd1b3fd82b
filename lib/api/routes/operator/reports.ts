import type { z } from "zod";
import { csvDownload } from "@/lib/api/http/download";
import { type Route, route } from "@/lib/api/http/route";
import type { Context } from "@/lib/context";
import { dataReply, withData } from "@/lib/contract/fields";
import * as finance from "@/lib/contract/operator/finance";
import * as reports from "@/lib/contract/operator/reports";
import { type Columns, csvStream } from "@/lib/reports/csv";
import { exportCreditOwed, readCreditOwed } from "@/lib/reports/finance/credit";
import { FEE_COLUMNS, readFees } from "@/lib/reports/finance/fees";
import { exportRegister, readRegister } from "@/lib/reports/finance/invoices";
import { exportJournal, readJournal } from "@/lib/reports/finance/journal";
import { readVat, VAT_COLUMNS } from "@/lib/reports/finance/vat";
import { DEFAULT_CURRENCY } from "@/lib/reports/months";
import { readOverview } from "@/lib/reports/overview/overview";
import { readRevenueHistory, REVENUE_COLUMNS } from "@/lib/reports/revenue/history";

const READ = { method: "GET", access: "operator:read" } as const;

type Csv = ReadableStream<Uint8Array>;

function csvRoute<Query extends { currency?: string }>(
  name: string,
  summary: string,
  schema: z.ZodType<Query>,
  rows: (ctx: Context, query: Query) => Csv | Promise<Csv>,
): Route {
  return route({
    ...READ,
    path: `/v1/operator/reports/${name}.csv`,
    summary,
    query: schema,
    reply: { mediaType: "text/csv" },
    handle: async ({ ctx, query }) =>
      csvDownload(await rows(ctx, query), `${name}-${query.currency ?? DEFAULT_CURRENCY}`),
  });
}

function monthsCsvRoute<Row>(
  name: string,
  summary: string,
  columns: Columns<Row>,
  read: (ctx: Context, query: reports.MonthsQuery) => Promise<{ months: Row[] }>,
): Route {
  return csvRoute(name, summary, reports.monthsQuery, async (ctx, query) => {
    const { months } = await read(ctx, query);
    return csvStream(columns, (last) => (last ? [] : months));
  });
}

export const reportRoutes = [
  route({
    ...READ,
    path: "/v1/operator/reports/overview",
    summary: "Get the overview of one currency",
    query: reports.overviewQuery,
    reply: dataReply(reports.overviewReport),
    handle: async ({ ctx, query }) => withData(await readOverview(ctx, query)),
  }),
  route({
    ...READ,
    path: "/v1/operator/reports/revenue",
    summary: "Get monthly recurring revenue and its movements",
    description:
      "`start + new + expansion + reactivation − contraction − churn = end`, which is the next " +
      "month's `start`. Figures include VAT.",
    query: reports.monthsQuery,
    reply: dataReply(reports.revenueReport),
    handle: async ({ ctx, query }) => withData(await readRevenueHistory(ctx, query)),
  }),
  monthsCsvRoute("revenue", "Export recurring revenue", REVENUE_COLUMNS, readRevenueHistory),
  route({
    ...READ,
    path: "/v1/operator/reports/invoices",
    summary: "List all invoices and credit notes, newest first",
    query: finance.registerQuery,
    reply: finance.invoiceRegister,
    handle: ({ ctx, query }) => readRegister(ctx, query),
  }),
  csvRoute("invoices", "Export invoices and credit notes", finance.registerFilter, exportRegister),
  route({
    ...READ,
    path: "/v1/operator/reports/vat",
    summary: "Get VAT by month",
    query: reports.monthsQuery,
    reply: dataReply(finance.vatReport),
    handle: async ({ ctx, query }) => withData(await readVat(ctx, query)),
  }),
  monthsCsvRoute("vat", "Export VAT by month", VAT_COLUMNS, readVat),
  route({
    ...READ,
    path: "/v1/operator/reports/credit",
    summary: "List the credit owed to customers, the most first",
    query: finance.creditQuery,
    reply: finance.creditReport,
    handle: ({ ctx, query }) => readCreditOwed(ctx, query),
  }),
  csvRoute(
    "credit",
    "Export the credit owed to customers",
    reports.overviewQuery,
    exportCreditOwed,
  ),
  route({
    ...READ,
    path: "/v1/operator/reports/fees",
    summary: "Get gateway fees by month",
    query: reports.monthsQuery,
    reply: dataReply(finance.feeReport),
    handle: async ({ ctx, query }) => withData(await readFees(ctx, query)),
  }),
  monthsCsvRoute("fees", "Export gateway fees by month", FEE_COLUMNS, readFees),
  route({
    ...READ,
    path: "/v1/operator/reports/journal",
    summary: "List the ledger's entries, newest first, with totals by account",
    query: finance.journalQuery,
    reply: finance.journalReport,
    handle: ({ ctx, query }) => readJournal(ctx, query),
  }),
  csvRoute("journal", "Export the ledger as a journal", finance.daysQuery, exportJournal),
];
