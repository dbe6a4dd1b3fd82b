import { type CustomTypesConfig, type QueryConfig, types } from "pg";
import { sha256 } from "@/lib/platform/secrets";
import { Prisma } from "./generated/client";

/** A list of values makes a new statement for each length, and every connection keeps them all. */
const MOST_PREPARED = 500;

const names = new Map<string, string>();

/** Postgres parses and plans a named statement once for each connection, instead of at every call. */
export function statementName(sql: string): string {
  const known = names.get(sql);
  if (known !== undefined || names.size >= MOST_PREPARED) return known ?? "";
  // By content, because Next loads this module again around the same pool.
  const name = sha256(sql).slice(0, 32);
  names.set(sql, name);
  return name;
}

const { DATE, INT8, NUMERIC, TIMESTAMP } = types.builtins;

/** Where the driver's own reading differs from that of Prisma's models. */
const PARSERS: Record<number, (text: string) => unknown> = {
  [INT8]: BigInt,
  [NUMERIC]: (text) => new Prisma.Decimal(text),
  [DATE]: (text) => new Date(text),
  [TIMESTAMP]: (text) => new Date(`${text.replace(" ", "T")}Z`),
};

const AS_PRISMA_READS: CustomTypesConfig = {
  getTypeParser: (type) => PARSERS[type] ?? (types.getTypeParser(type) as unknown),
};

/** Whatever can throw does so here, before a statement that others may follow unanswered is sent. */
function parameter(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (value instanceof Date) return value.toISOString();
  return Array.isArray(value) ? value.map(parameter) : JSON.stringify(value);
}

export const statement = ({ text, values }: { text: string; values: unknown[] }): QueryConfig => ({
  name: statementName(text),
  text,
  values: values.map(parameter),
  types: AS_PRISMA_READS,
});
