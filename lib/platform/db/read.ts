import type { Pool, QueryResultRow } from "pg";
import { statementName } from "./client";
import type { Prisma } from "./generated/client";

/**
 * Reads without passing through Prisma, which would double the cost of a small query. For the few
 * that nearly every request makes, outside any transaction.
 */
export async function readRows<Row extends QueryResultRow>(
  pool: Pool,
  { text, values }: Prisma.Sql,
): Promise<Row[]> {
  return (await pool.query<Row>({ name: statementName(text), text, values })).rows;
}
