import { PrismaPg } from "@prisma/adapter-pg";
import type { Pool } from "pg";
import { sha256 } from "@/lib/platform/secrets";
import { type Prisma, PrismaClient } from "./generated/client";

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** A list of values makes a new statement for each length, and every connection keeps them all. */
const MOST_PREPARED = 500;

const names = new Map<string, string>();

/** Postgres parses and plans a named statement once for each connection, instead of at every call. */
export function statementName(sql: string): string {
  // By content, because Next may load this module twice around one pool.
  if (!names.has(sql) && names.size < MOST_PREPARED) names.set(sql, sha256(sql).slice(0, 32));
  return names.get(sql) ?? "";
}

export function createDatabase(pool: Pool): Database {
  return new PrismaClient({
    adapter: new PrismaPg(pool, { statementNameGenerator: ({ sql }) => statementName(sql) }),
    transactionOptions: { maxWait: 10_000, timeout: 30_000 },
  });
}
