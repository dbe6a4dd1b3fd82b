import { randomUUID } from "node:crypto";
import type { Context } from "@/lib/context";
import { refuseUnstorable, validate } from "@/lib/contract/validate";
import { clientAddress } from "@/lib/identity/client-address";
import { invalidField, Refusal } from "@/lib/platform/errors";
import {
  corsHeaders,
  isAllowedOrigin,
  isPreflight,
  preflightReply,
  refuseCookieFromFrontEnd,
} from "./cors";
import { asRefusal, errorReply, type JsonReply, successReply } from "./errors";
import { admit } from "./guard";
import { once } from "./idempotency";
import { readJson } from "./input";
import { serveOperatorWrite } from "./operator-write";
import { isOperatorWrite, type Route } from "./route";
import type { ApiRequest } from "./request";

export interface ApiReply {
  status: number;
  headers: Record<string, string>;
  body: string | ReadableStream<Uint8Array> | null;
}

export type Dispatch = (ctx: Context, request: ApiRequest) => Promise<ApiReply>;

interface Match {
  route: Route;
  params: Record<string, string>;
}

const REQUEST_ID = /^[\w.-]{1,64}$/;

/** The one wrapper around every route: find it, guard it, validate, run, and answer in JSON. */
export function createDispatch(routes: readonly Route[]): Dispatch {
  const patterns = routes
    // A fixed path goes before one with a parameter in the same place.
    .toSorted((a, b) => a.path.split("{").length - b.path.split("{").length)
    .map((route) => {
      const source = route.path.replaceAll(".", "\\.").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)");
      return { route, pattern: new RegExp(`^${source}/?$`) };
    });

  const fixed = new Map(
    patterns
      .filter(({ route }) => !route.path.includes("{"))
      .map((each) => [`${each.route.method} ${each.route.path}`, each]),
  );

  return async (base, request) => {
    const startedAt = performance.now();
    const given = request.headers.get("x-request-id");
    const requestId = given && REQUEST_ID.test(given) ? given : randomUUID();
    const ctx = { ...base, log: base.log.child({ requestId }) };
    const { url } = request;
    const method = request.method === "HEAD" ? "GET" : request.method;
    const found =
      fixed.get(`${method} ${url.pathname}`) ??
      patterns.find(({ route, pattern }) => route.method === method && pattern.test(url.pathname));

    let reply: JsonReply | Response;
    try {
      if (found) {
        const params = readParams(found.pattern, url);
        reply = await serve(ctx, { route: found.route, params }, request);
      } else if (isPreflight(request) && isAllowedOrigin(ctx.settings, request)) {
        reply = preflightReply();
      } else {
        const onPath = patterns.filter(({ pattern }) => pattern.test(url.pathname));
        const methods = onPath.map(({ route }) => route.method);
        reply = noRoute(url, methods);
      }
    } catch (error) {
      reply = errorReply(url.pathname, asRefusal(ctx, error));
    }
    const ms = Math.round(performance.now() - startedAt);
    // The route's pattern and not its path, which could hold something secret.
    ctx.log.info({ method, route: found?.route.path, status: reply.status, ms }, "request");
    return withHeaders(reply, { "x-request-id": requestId, ...corsHeaders(ctx.settings, request) });
  };
}

function noRoute({ pathname }: URL, methods: string[]): JsonReply {
  const allow = [...new Set(methods)].join(", ");
  if (!allow) {
    return errorReply(
      pathname,
      new Refusal("not_found", "There is no such route. See /docs for all of them."),
    );
  }
  const refusal = new Refusal("method_not_allowed", `This route takes ${allow}. Use that instead.`);
  return { ...errorReply(pathname, refusal), headers: { allow } };
}

function readParams(pattern: RegExp, url: URL): Record<string, string> {
  const params = { ...pattern.exec(url.pathname)?.groups };
  for (const [name, encoded] of Object.entries(params)) {
    try {
      params[name] = decodeURIComponent(encoded).trim();
    } catch {
      throw invalidField(name, "Its percent-encoding is broken.");
    }
  }
  refuseUnstorable(params);
  return params;
}

async function serve(
  ctx: Context,
  { route, params }: Match,
  request: ApiRequest,
): Promise<JsonReply | Response> {
  refuseCookieFromFrontEnd(ctx.settings, request);
  const { user, caller, operator, staff } = await admit(ctx, route, request);
  if (caller) caller.clientAddress = clientAddress(request.headers);
  const query = route.query && validate(route.query, Object.fromEntries(request.url.searchParams));
  const admitted = { ctx, request, params, query, user, caller, operator, staff };
  if (operator && isOperatorWrite(route))
    return serveOperatorWrite(route, { ...admitted, operator });
  const body = route.body && validate(route.body, await readJson(request));
  const input = { body, ...admitted };

  const key = route.idempotent && request.headers.get("idempotency-key");
  if (!key || !caller) {
    const result = await route.handle(input);
    return result instanceof Response ? result : successReply(route, result);
  }

  const replyOf = async (work: () => unknown): Promise<JsonReply> => {
    try {
      return successReply(route, await work());
    } catch (error) {
      if (error instanceof Refusal) return errorReply(route.path, error);
      throw error;
    }
  };
  return once(ctx, {
    owner: caller.organizationId,
    key,
    input: [route.method, route.path, params, body],
    run: (claim) =>
      replyOf(() => route.handle({ ...input, caller: { ...caller, claim } } as typeof input)),
    recover: (reference) =>
      replyOf(async () =>
        reference && route.recover
          ? route.recover(await ctx.db.payment.findUniqueOrThrow({ where: { reference } }), ctx)
          : { success: true, message: "This request was already carried out." },
      ),
  });
}

function withHeaders(reply: JsonReply | Response, added: Record<string, string>): ApiReply {
  const { status } = reply;
  const always = { "cache-control": "no-store", ...added };
  if (reply instanceof Response) {
    return {
      status,
      headers: { ...Object.fromEntries(reply.headers), ...always },
      body: reply.body,
    };
  }
  const headers = {
    "content-type": "application/json; charset=utf-8",
    ...always,
    ...reply.headers,
  };
  return { status, headers, body: reply.body };
}
