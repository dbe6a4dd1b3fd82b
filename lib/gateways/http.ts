import type { IncomingHttpHeaders } from "node:http";
import { z } from "zod";
import { MINUTE_MS } from "@/lib/pricing/calendar";
import { withCode } from "./declines";
import { exchange, type Incoming } from "./exchange";
import { lenient, parseJson, prose, word } from "./fields";
import type { Unavailable, Unknown } from "./gateway";

/** One gateway's API, as one key sees it. */
export interface Api {
  /** For people: "Paystack". */
  name: string;
  baseUrl: string;
  authorization: string;
  /** The header that carries it, if not `Authorization`. */
  keyHeader?: string;
  timeoutMs: number;
  /** Picks out the 401s and 403s that are about the request and not about the account. */
  isAboutRequest?: (body: unknown) => boolean;
}

/** A 2xx or 4xx that is the gateway's to interpret. `body` is undefined when it is not JSON. */
export interface Reply {
  outcome: "replied";
  status: number;
  ok: boolean;
  body: unknown;
}

const RETRY_AFTER_MS = { least: 1_000, unstated: 5_000, most: 5 * MINUTE_MS };

const errorSchema = z.object({
  message: lenient(prose),
  error: lenient(prose),
  code: lenient(word),
});

export const unreadable = (api: Api): Unknown => ({
  outcome: "unknown",
  reason: `${api.name} sent a reply that could not be read.`,
});

/** `words` are the gateway's own: only they tell a bad key from an account that may not do this. */
export const turnedAway = (api: Api, words: string): Unavailable => ({
  outcome: "unavailable",
  reason: `${api.name} turned this account away: ${words}`,
});

/** A GET, or with `json` a POST. The time limit runs to the last byte of the reply. */
export async function send(
  api: Api,
  path: string,
  json?: object,
): Promise<Reply | Unknown | Unavailable> {
  const answer = await exchange(api.baseUrl + path, {
    method: json ? "POST" : "GET",
    headers: {
      accept: "application/json",
      [api.keyHeader ?? "authorization"]: api.authorization,
      "user-agent": "nyota-billing",
      ...(json && { "content-type": "application/json" }),
    },
    body: json && JSON.stringify(json),
    timeoutMs: api.timeoutMs,
  });
  switch (answer) {
    case "never_sent":
      return { outcome: "unavailable", reason: `${api.name} could not be reached.` };
    case "timed_out":
      return { outcome: "unknown", reason: `${api.name} did not answer in time.` };
    case "lost":
      return { outcome: "unknown", reason: `The connection to ${api.name} was lost.` };
    default:
      return classify(api, answer);
  }
}

function classify(api: Api, { status, headers, text }: Incoming): Reply | Unknown | Unavailable {
  const ok = status >= 200 && status < 300;
  const body = parseJson(text);
  if ((status === 401 || status === 403) && !api.isAboutRequest?.(body)) {
    const { message = null, error = null, code = null } = errorSchema.safeParse(body).data ?? {};
    return turnedAway(api, withCode(message ?? error, code) ?? `HTTP ${status}, with no reason.`);
  }
  if (status === 429) {
    const retryAfterMs = readRetryAfter(headers);
    return { outcome: "unavailable", reason: `${api.name} is busy.`, retryAfterMs };
  }
  if (ok || (status >= 400 && status < 500 && status !== 408)) {
    return { outcome: "replied", status, ok, body };
  }
  return { outcome: "unknown", reason: `${api.name} had a problem (HTTP ${status}).` };
}

function readRetryAfter(headers: IncomingHttpHeaders): number {
  const stated = String(headers["retry-after"] ?? headers["x-ratelimit-reset"] ?? "");
  const ms = /^[\d.]+$/.test(stated) ? Number(stated) * 1000 : Date.parse(stated) - Date.now();
  if (Number.isNaN(ms)) return RETRY_AFTER_MS.unstated;
  return Math.min(Math.max(Math.ceil(ms), RETRY_AFTER_MS.least), RETRY_AFTER_MS.most);
}
