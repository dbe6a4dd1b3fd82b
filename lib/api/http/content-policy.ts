import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

const HEADER = "content-security-policy";

const ALL_BUT_SCRIPTS = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

/** Lets no inline script run but Next's own, which it marks with the nonce it finds on the request. */
export function setContentPolicy(
  request: IncomingMessage,
  reply: ServerResponse,
  dev: boolean,
): void {
  const scripts = `script-src 'self' 'nonce-${randomUUID()}'${dev ? " 'unsafe-eval'" : ""}`;
  const policy = `${ALL_BUT_SCRIPTS}; ${scripts}`;
  request.headers[HEADER] = policy;
  reply.setHeader(HEADER, policy);
}
