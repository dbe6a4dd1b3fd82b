import { networkOf, readAddress } from "@/lib/platform/addresses";
import type { RequestHeaders } from "@/lib/platform/headers";

/** The web server has put a request's sender last in this header. */
export const senderAddress = (headers: RequestHeaders): string | null =>
  readAddress(headers.get("x-forwarded-for")?.split(",").at(-1) ?? "");

/** The network that a request came from. */
export function clientAddress(headers: RequestHeaders): string {
  const address = senderAddress(headers);
  return address ? networkOf(address) : "unknown";
}
