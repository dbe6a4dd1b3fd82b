import { z } from "zod";
import { identifier, lenient, prose } from "../fields";
import { type Api, type Reply, send, unreadable } from "../http";
import type { NoAnswer } from "../tax-signer";

const PAGE_SIZE = 20;

const errorSchema = z.object({
  message: lenient(prose),
  fields: lenient(z.record(z.string(), z.array(prose))),
});

const pageSchema = z.object({
  data: z.array(z.unknown()).nullable(),
  pagination: lenient(z.object({ next: lenient(identifier) })),
});

export const garbled = (api: Api): NoAnswer => ({ ...unreadable(api), outcome: "no_answer" });

export function wordsOf({ status, body }: Reply): string {
  const { message, fields } = errorSchema.safeParse(body).data ?? {};
  const faults = Object.entries(fields ?? {}).map(([name, why]) => `${name}: ${why.join(", ")}`);
  return [message ?? `HTTP ${status}`, ...faults].join("; ").slice(0, 500);
}

export async function call(api: Api, path: string, json?: object): Promise<Reply | NoAnswer> {
  const reply = await send(api, path, json);
  if (reply.outcome === "replied") return reply;
  const { reason } = reply;
  return reply.outcome === "unknown"
    ? { outcome: "no_answer", reason }
    : { outcome: "no_answer", reason, retryAfterMs: reply.retryAfterMs };
}

/** A look-up that is refused says nothing about any document. */
export async function get<T>(
  api: Api,
  path: string,
  schema: z.ZodType<T>,
): Promise<{ outcome: "read"; value: T } | NoAnswer> {
  const reply = await call(api, path);
  if (reply.outcome === "no_answer") return reply;
  if (!reply.ok) {
    const reason = `${api.name} refused a look-up: ${wordsOf(reply)}`;
    return { outcome: "no_answer", reason };
  }
  const parsed = schema.safeParse(reply.body);
  return parsed.success ? { outcome: "read", value: parsed.data } : garbled(api);
}

interface Search<T> {
  path: string;
  query?: Record<string, string>;
  pages?: number;
  /** Gives the row as it is wanted, or nothing for any other row. */
  pick(row: unknown): T | undefined;
}

/** Lists have no filter by name or number, so this reads them page by page. */
export async function search<T>(
  api: Api,
  { path, query, pages = Infinity, pick }: Search<T>,
): Promise<{ outcome: "read"; value: T | undefined } | NoAnswer> {
  const params = new URLSearchParams({ ...query, page_size: String(PAGE_SIZE) });
  const cursors = new Set<string>();
  while (cursors.size < pages) {
    const page = await get(api, `${path}?${params}`, pageSchema);
    if (page.outcome === "no_answer") return page;
    const rows = page.value.data ?? [];
    const value = rows.map(pick).find((row) => row !== undefined);
    const next = page.value.pagination?.next;
    if (value !== undefined || rows.length < PAGE_SIZE || !next) return { outcome: "read", value };
    if (cursors.has(next)) return garbled(api);
    cursors.add(next);
    params.set("after", next);
  }
  return { outcome: "read", value: undefined };
}
