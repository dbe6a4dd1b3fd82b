import type { Transaction } from "./client";
import { type Payment, type PaymentAttempt, Prisma } from "./generated/client";

/** A statement that has not been run yet, or null where there is nothing to write. */
export type Write = Prisma.Sql | null;

/** Each field's column is its name in snake case. */
interface Rows {
  organizations: Prisma.OrganizationCreateManyInput;
  subscriptions: Prisma.SubscriptionCreateManyInput;
  periods: Prisma.PeriodCreateManyInput;
  ledger_entries: Prisma.LedgerEntryCreateManyInput;
  payments: Payment;
  payment_attempts: PaymentAttempt;
  invoices: Prisma.InvoiceCreateManyInput;
  tax_records: Prisma.TaxRecordCreateManyInput;
}

const columnNames: Record<string, string> = {};
const columnOf = (field: string): string =>
  (columnNames[field] ??= field.replace(/[A-Z]/g, "_$&").toLowerCase());

/** A list of columns to select, each under its field's name. */
export const columnsAs = (fields: readonly string[]): Prisma.Sql =>
  Prisma.raw(fields.map((field) => `"${columnOf(field)}" AS "${field}"`).join(", "));

/** The columns that any of the rows names, and a query that gives the rows in that shape. */
function select(table: keyof Rows, rows: readonly object[]): [Prisma.Sql, Prisma.Sql] {
  const names = new Set<string>();
  const records = rows.map((row) => {
    const record: Record<string, unknown> = {};
    for (const [field, value] of Object.entries(row)) {
      names.add(columnOf(field));
      record[columnOf(field)] = typeof value === "bigint" ? String(value) : value;
    }
    return record;
  });
  const columns = Prisma.raw(`"${[...names].join('", "')}"`);
  const query = Prisma.sql`SELECT ${columns}
    FROM json_populate_recordset(NULL::${Prisma.raw(table)}, ${JSON.stringify(records)}::json)`;
  return [columns, query];
}

export function insertRows<T extends keyof Rows>(table: T, rows: readonly Rows[T][]): Write {
  if (rows.length === 0) return null;
  const [columns, query] = select(table, rows);
  return Prisma.sql`INSERT INTO ${Prisma.raw(table)} (${columns}) ${query}`;
}

export function updateRow<T extends keyof Rows>(table: T, id: string, to: Partial<Rows[T]>): Write {
  const [columns, query] = select(table, [to]);
  return Prisma.sql`UPDATE ${Prisma.raw(table)} SET (${columns}) = (${query}) WHERE id = ${id}`;
}

/**
 * Runs writes as one statement, which costs less than one for each. They take effect
 * in no fixed order, and none sees another's rows. Only the last may be a SELECT.
 */
export async function writeTogether(tx: Transaction, writes: readonly Write[]): Promise<void> {
  const others = writes.filter((write) => write !== null);
  const last = others.pop();
  if (!last) return;
  const parts = others.map((write, index) => Prisma.sql`${Prisma.raw(`w${index}`)} AS (${write})`);
  await tx.$write(parts.length > 0 ? Prisma.sql`WITH ${Prisma.join(parts)} ${last}` : last);
}
