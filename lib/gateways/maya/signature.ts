import { type KeyObject, verify } from "node:crypto";
import type { RequestHeaders } from "@/lib/platform/headers";
import { MINUTE_MS } from "@/lib/pricing/calendar";

const TOLERANCE_MS = 5 * MINUTE_MS;
/** Each field repeats its whole path, so a small body could otherwise flatten to gigabytes. */
const MAX_FLATTENED_LENGTH = 1_000_000;

/** Maya signs the body's fields, flattened and sorted, and not its bytes. */
export function isSigned(
  keys: KeyObject[],
  body: unknown,
  headers: RequestHeaders,
  now: Date,
): boolean {
  const age = now.getTime() - Number(headers.get("x-maya-webhook-timestamp"));
  const header = headers.get("x-maya-webhook-signature") ?? "";
  const nonce = header.match(/(?:^|,)\s*nonce=([^,]+)/)?.[1];
  const hex = header.match(/(?:^|,)\s*v1=([\da-f]+)\s*(?:,|$)/i)?.[1];
  if (!(Math.abs(age) <= TOLERANCE_MS) || !nonce || !hex) return false;

  const fields = flatten(body);
  if (!fields) return false;
  const signed = Buffer.from(`${fields.sort().join("&")}&nonce=${nonce}`);
  return keys.some((key) => verify("sha256", signed, key, Buffer.from(hex, "hex")));
}

/** A `path=value` for every leaf that is not null or empty; null when that would be too much. */
function flatten(body: unknown): string[] | null {
  if (typeof body !== "object" || body === null) return null;
  const fields: string[] = [];
  const waiting: [string, unknown][] = Object.entries(body);
  let length = 0;
  for (const [path, value] of waiting) {
    length += path.length + 1;
    if (length > MAX_FLATTENED_LENGTH) return null;
    if (value === null || value === "") continue;
    if (typeof value === "object") {
      for (const [key, inner] of Object.entries(value)) waiting.push([`${path}.${key}`, inner]);
    } else {
      fields.push(`${path}=${value as string | number | boolean}`);
    }
  }
  return fields;
}
