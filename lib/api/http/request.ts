import type { RequestHeaders } from "@/lib/platform/headers";

/** A request as the routes see it, whichever door it came in by. */
export interface ApiRequest {
  method: string;
  url: URL;
  headers: RequestHeaders;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}
