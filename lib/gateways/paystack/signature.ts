import { createHmac, timingSafeEqual } from "node:crypto";
import type { RequestHeaders } from "@/lib/platform/headers";
import type { PaystackSettings } from "@/lib/platform/settings/gateways";

const TOLERANCE_SECONDS = 300;
const SHA512_HEX = /^[\da-f]{128}$/i;

/** Where the timestamped signature is both sent and configured, it alone decides. */
export function isSigned(
  { secretKey, webhookSecret }: PaystackSettings,
  body: Uint8Array,
  headers: RequestHeaders,
  now: Date,
): boolean {
  const timestamped = headers.get("paystack-signature");
  if (timestamped !== null && webhookSecret) {
    return isSignedRecently(webhookSecret, body, timestamped, now);
  }
  const expected = createHmac("sha512", secretKey).update(body).digest();
  return matches(expected, headers.get("x-paystack-signature") ?? "");
}

/** The header is `t=<seconds>,v1=<key id>:<hex>`, with a `v1` for each key during a rotation. */
function isSignedRecently(secret: string, body: Uint8Array, header: string, now: Date): boolean {
  const parts = header.split(",").map((part) => part.trim());
  const seconds = parts.find((part) => /^t=\d+$/.test(part))?.slice(2);
  if (!seconds || Math.abs(now.getTime() / 1000 - Number(seconds)) > TOLERANCE_SECONDS)
    return false;
  const expected = createHmac("sha512", secret).update(`${seconds}.`).update(body).digest();
  return parts.some(
    (part) => part.startsWith("v1=") && matches(expected, part.replace(/^v1=(.*:)?/, "")),
  );
}

function matches(expected: Buffer, hex: string): boolean {
  return SHA512_HEX.test(hex) && timingSafeEqual(expected, Buffer.from(hex, "hex"));
}
