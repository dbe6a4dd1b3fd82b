import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

const POLICY = "content-security-policy";

const ALL_BUT_SCRIPTS = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

/** Every reply of the web server carries these. A page changes some. */
export const SECURITY_HEADERS: Readonly<Record<string, string>> = {
  [POLICY]: `${ALL_BUT_SCRIPTS}; script-src 'none'`,
  "strict-transport-security": "max-age=31536000",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "referrer-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "permissions-policy": "camera=(), microphone=(), geolocation=()",
};

/** Lets no inline script run but Next's own, which it marks with the nonce it finds on the request. */
export function securePage(request: IncomingMessage, reply: ServerResponse, dev: boolean): void {
  const scripts = `script-src 'self' 'nonce-${randomUUID()}'${dev ? " 'unsafe-eval'" : ""}`;
  const policy = `${ALL_BUT_SCRIPTS}; ${scripts}`;
  request.headers[POLICY] = policy;
  reply.setHeader(POLICY, policy);
  // A pay link's address holds its token.
  if (/^\/pay\b/i.test(request.url ?? "")) reply.setHeader("referrer-policy", "no-referrer");
}
