import { networkOf, readAddress } from "@/lib/platform/addresses";
import type { RequestHeaders } from "@/lib/platform/headers";

/** The network that a request came from. The web server has put its sender last in this header. */
export function clientAddress(headers: RequestHeaders): string {
  const address = readAddress(headers.get("x-forwarded-for")?.split(",").at(-1) ?? "");
  return address ? networkOf(address) : "unknown";
}
