import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { createGzip } from "node:zlib";
import type { Context } from "@/lib/context";
import type { RequestHeaders } from "@/lib/platform/headers";
import type { ApiReply, Dispatch } from "./dispatch";
import { SECURITY_HEADERS } from "./security-headers";

const API_PATH = /^\/(?:metrics$|(?:api\/)?v1(?:\/|$))/;
/** Next redirects a path with a backslash, a double slash or a last slash to its tidy form. */
const TIDY_TARGET = /^(?:\/[^/\\?#]+)+(?:[?#]|$)/;

/** A shorter reply fits in a connection's first packets anyway. */
const LEAST_TO_COMPRESS = 4096;
const TEXT = /^(application\/json|text\/)/;
const TAKES_GZIP = /\bgzip(?!\s*;\s*q=0(?![.\d]*[1-9]))/i;

export const takesGzip = ({ headers }: IncomingMessage): boolean =>
  TAKES_GZIP.test(headers["accept-encoding"] ?? "");

/** The address of a request that is for the route table, or null if it is for Next. */
export function apiUrlOf({ url = "" }: IncomingMessage): URL | null {
  if (!TIDY_TARGET.test(url)) return null;
  const parsed = new URL(`http://localhost${url}`);
  return API_PATH.test(parsed.pathname) ? parsed : null;
}

const readerOf = (headers: IncomingHttpHeaders): RequestHeaders => ({
  get: (name) => headers[name.toLowerCase()]?.toString() ?? null,
  has: (name) => headers[name.toLowerCase()] !== undefined,
});

/** The routes straight on Node's server. Next's router would take most of a short request's time. */
export function nodeDoor(
  dispatch: Dispatch,
): (ctx: Context, url: URL, request: IncomingMessage, reply: ServerResponse) => Promise<void> {
  return async (ctx, url, request, reply) => {
    const answer = await dispatch(ctx, {
      method: request.method ?? "GET",
      url,
      headers: readerOf(request.headers),
      // A body that is refused halfway must leave the connection open for the refusal.
      body: { [Symbol.asyncIterator]: () => request.iterator({ destroyOnReturn: false }) },
    });
    if (!request.complete) request.resume();
    await write(answer, request, reply);
  };
}

async function write(
  { status, headers: own, body }: ApiReply,
  request: IncomingMessage,
  reply: ServerResponse,
): Promise<void> {
  const headers = Object.assign({}, SECURITY_HEADERS, own) as ApiReply["headers"];
  if (body === null) return void reply.writeHead(status, headers).end();
  const isText = typeof body === "string";
  // For lists and exports, which a payer may be fetching over a slow mobile network.
  const compress =
    !(isText && body.length < LEAST_TO_COMPRESS) &&
    TEXT.test(headers["content-type"] ?? "") &&
    takesGzip(request);
  if (isText && !compress) {
    // Without it the reply goes in chunks, at the cost of another packet.
    headers["content-length"] = String(Buffer.byteLength(body));
    return void reply.writeHead(status, headers).end(body);
  }
  if (compress) headers["content-encoding"] = "gzip";
  reply.writeHead(status, headers);
  const source = isText ? Readable.from([body]) : Readable.fromWeb(body as ReadableStream);
  if (request.method === "HEAD") {
    source.destroy();
    return void reply.end();
  }
  const sending = compress ? pipeline(source, createGzip(), reply) : pipeline(source, reply);
  await sending.catch(unlessCallerLeft);
}

function unlessCallerLeft(error: NodeJS.ErrnoException): void {
  if (!/^ERR_STREAM_(PREMATURE_CLOSE|UNABLE_TO_PIPE)$/.test(error.code ?? "")) throw error;
}
