import { Refusal } from "@/lib/platform/errors";
import type { Settings } from "@/lib/platform/settings";
import type { ApiRequest } from "./request";

const REQUEST_HEADERS =
  "authorization, content-type, idempotency-key, x-organization-id, x-request-id";
const REPLY_HEADERS = "content-disposition, idempotent-replayed, retry-after, x-request-id";
const PREFLIGHT_SECONDS = 7200;

/** Never for the operator's routes, since a service key has no place in a browser. */
export const isAllowedOrigin = (
  { allowedOrigins }: Settings,
  { headers, url }: ApiRequest,
): boolean =>
  allowedOrigins.includes(headers.get("origin") ?? "") && !url.pathname.startsWith("/v1/operator");

export const isPreflight = ({ method, headers }: ApiRequest): boolean =>
  method === "OPTIONS" && headers.has("origin") && headers.has("access-control-request-method");

export function refuseCookieFromFrontEnd(settings: Settings, request: ApiRequest): void {
  const { headers } = request;
  if (headers.has("authorization") || !headers.has("cookie")) return;
  if (!isAllowedOrigin(settings, request) || headers.get("origin") === settings.appUrl) return;
  throw new Refusal("cross_site_request", "Send a bearer token from this site, and no cookie.");
}

/** The same for every path, so that a page can read the 404 or 405 of a call that is wrong. */
export function preflightReply(): Response {
  const headers = {
    "access-control-allow-methods": "GET, POST, PUT, PATCH, DELETE",
    "access-control-allow-headers": REQUEST_HEADERS,
    "access-control-max-age": String(PREFLIGHT_SECONDS),
  };
  return new Response(null, { status: 204, headers });
}

/** Never allows credentials, so a browser shows no other site a reply that a cookie earned. */
export function corsHeaders(settings: Settings, request: ApiRequest): Record<string, string> {
  if (settings.allowedOrigins.length === 0) return {};
  if (!isAllowedOrigin(settings, request)) return { vary: "origin" };
  return {
    vary: "origin",
    "access-control-allow-origin": request.headers.get("origin") ?? "",
    "access-control-expose-headers": REPLY_HEADERS,
  };
}
