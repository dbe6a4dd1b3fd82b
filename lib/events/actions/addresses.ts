import type { Transaction } from "@/lib/platform/db/client";

const ADDRESS = /[\p{L}\p{N}_][\p{L}\p{N}_.%+'-]{0,63}@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/gu;
// Private-use characters, taken out of what was typed, so that nobody can write a mark of their own.
const BRACKETS = /[\uE000\uE001]/g;
const MARK = /\uE000(\d+)\uE001/g;

export const markOf = (id: number): string => `\uE000${id}\uE001`;

function mapText<T>(value: T, change: (text: string) => string): T {
  const replacer = (_key: string, part: unknown): unknown =>
    typeof part === "string" ? change(part) : typeof part === "bigint" ? Number(part) : part;
  return JSON.parse(JSON.stringify(value, replacer)) as T;
}

function findAll(value: unknown, pattern: RegExp): string[] {
  const found: string[] = [];
  mapText(value, (text) => {
    found.push(...(text.match(pattern) ?? []));
    return text;
  });
  return found;
}

/** Swaps each email address for a mark, so that a person can be erased from a log that never changes. */
export async function hideAddresses<T>(db: Transaction, typed: T): Promise<T> {
  const value = mapText(typed, (text) => text.replace(BRACKETS, ""));
  const emails = [...new Set(findAll(value, ADDRESS).map((email) => email.toLowerCase()))].sort();
  if (emails.length === 0) return value;
  const data = emails.map((email) => ({ email }));
  await db.actionAddress.createMany({ data, skipDuplicates: true });
  const known = await db.actionAddress.findMany({ where: { email: { in: emails } } });
  const ids = new Map(known.map(({ email, id }) => [email, id]));
  return mapText(value, (text) =>
    text.replace(ADDRESS, (email) => markOf(ids.get(email.toLowerCase()) ?? 0)),
  );
}

export async function showAddresses<T>(db: Transaction, value: T): Promise<T> {
  const ids = findAll(value, MARK).map((mark) => Number(mark.slice(1, -1)));
  const known = await db.actionAddress.findMany({ where: { id: { in: ids } } });
  const emails = new Map(known.map(({ email, id }) => [markOf(id), email]));
  return mapText(value, (text) => text.replace(MARK, (mark) => emails.get(mark) ?? "(erased)"));
}
