import type { ServerResponse } from "node:http";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { type Context, Hono } from "hono";
import type { World } from "../world";
import { iso } from "./clock";
import type { Fault, MerchantRefusal } from "./faults";
import type { Service, Operation, Subject } from "./operations";
import { Refusal } from "./refusal";
import type { Allowance, RateLimit } from "./traffic";
import { type Json, parseJsonObject } from "./values";

export interface ApiRequest {
  /** The path's `:id`. */
  id: string;
  query: Record<string, string>;
  body: Json;
  fault?: Fault;
}

export interface Endpoint {
  operation: Operation;
  method: "GET" | "POST" | "PUT";
  path: string;
  subject(world: World, request: ApiRequest): Subject | undefined;
  /** Of a success; 200 unless given. */
  status?: number;
  /** Gives the body of a success, or throws a Refusal. Synchronous, so calls never interleave. */
  handle(world: World, request: ApiRequest): unknown;
}

/** What differs between the gateways around their endpoints. */
export interface Dialect {
  gateway: Service;
  endpoints: Endpoint[];
  /** `authorization` unless given. */
  keyHeader?: string;
  checkKey(world: World, operation: Operation, header: string | undefined): Refusal | undefined;
  rateLimit(world: World, operation: Operation): RateLimit;
  errorBody(refusal: Refusal): Json;
  malformed(): Refusal;
  throttled(): Refusal;
  declined(): Refusal;
  unknownRoute(): Refusal;
  broken(fault: Extract<Fault, { kind: "error" }>): Refusal;
  merchantRefused(reason: MerchantRefusal): Refusal;
}

type Env = { Bindings: HttpBindings };
type Reply = { status: number; text: string; type: string };

const GARBAGE = "<html><head><title>Just a moment</title></head><body>upstream err";

export function gatewayApi(world: World, dialect: Dialect): Hono<Env> {
  const api = new Hono<Env>();
  for (const endpoint of dialect.endpoints) {
    api.on(endpoint.method, endpoint.path, (c) => serve(world, dialect, endpoint, c));
  }
  return api.all("*", (c) => respond(c.env.outgoing, refuse(dialect, dialect.unknownRoute())));
}

async function serve(
  world: World,
  dialect: Dialect,
  endpoint: Endpoint,
  c: Context<Env>,
): Promise<Response> {
  const { gateway } = dialect;
  const { operation } = endpoint;
  const { incoming, outgoing } = c.env;
  const body = endpoint.method === "GET" ? {} : parseJsonObject(await readText(incoming));
  const request = { id: c.req.param("id") ?? "", query: c.req.query(), body: body ?? {} };
  const { reference, email } = endpoint.subject(world, request) ?? {};
  const call = world.traffic.record({
    gateway,
    operation,
    reference,
    email,
    body: request.body,
    status: null,
    at: iso(world.clock.now()),
    path: incoming.url ?? c.req.path,
  });
  const finish = (reply: Reply, allowance?: Allowance): Response => {
    call.status = reply.status;
    return respond(outgoing, reply, allowance);
  };

  const refusal = dialect.checkKey(
    world,
    operation,
    c.req.header(dialect.keyHeader ?? "authorization"),
  );
  if (refusal || !body) return finish(refuse(dialect, refusal ?? dialect.malformed()));
  const rule = dialect.rateLimit(world, operation);
  const allowance = rule.limit > 0 ? world.traffic.admit(rule, world.clock.now()) : undefined;
  if (allowance?.allowed === false) return finish(refuse(dialect, dialect.throttled()), allowance);

  const fault = world.faults.takeForCall(gateway, operation, call);
  call.fault = fault?.kind;
  if (fault?.kind === "throttle") {
    const spent = { allowed: false, limit: rule.limit || 100, remaining: 0 };
    return finish(refuse(dialect, dialect.throttled()), { ...spent, resetSeconds: fault.seconds });
  }
  if (world.settings.latencyMs > 0) await pause(world.settings.latencyMs);
  const act = (): Reply => run(world, dialect, endpoint, { ...request, fault });
  const reply = fault ? await misbehave(dialect, fault, act, outgoing) : act();
  if (fault?.kind === "webhook_first") await world.webhooks.flush((each) => each.email === email);
  if (reply) return finish(reply, allowance);
  outgoing.destroy();
  return RESPONSE_ALREADY_SENT;
}

function run(world: World, dialect: Dialect, endpoint: Endpoint, request: ApiRequest): Reply {
  // A charge declines in its own words; any other call is simply refused.
  const charges = endpoint.operation === "charge" || endpoint.operation === "charge_authorization";
  if (request.fault?.kind === "decline" && !charges) return refuse(dialect, dialect.declined());
  try {
    return json(endpoint.status ?? 200, endpoint.handle(world, request));
  } catch (error) {
    if (error instanceof Refusal) return refuse(dialect, error);
    throw error;
  }
}

/** Gives undefined when the connection is to be cut. */
async function misbehave(
  dialect: Dialect,
  fault: Fault,
  act: () => Reply,
  outgoing: ServerResponse,
): Promise<Reply | undefined> {
  if (fault.kind === "refuse_merchant")
    return refuse(dialect, dialect.merchantRefused(fault.reason));
  if (!("when" in fault)) return act();
  const early = fault.when === "after" ? act() : undefined;
  switch (fault.kind) {
    case "delay":
      await pause(fault.ms);
      return early ?? act();
    case "error":
      return refuse(dialect, dialect.broken(fault));
    case "garbage":
      return { status: 200, text: fault.body ?? GARBAGE, type: "text/html" };
    case "hang":
      await new Promise<void>((resolve) => {
        outgoing.once("close", resolve);
        setTimeout(resolve, fault.ms).unref();
      });
      return undefined;
    case "drop":
      return undefined;
  }
}

function pause(ms: number): Promise<void> {
  return sleep(ms, undefined, { ref: false });
}

function json(status: number, body: unknown): Reply {
  return { status, text: JSON.stringify(body), type: "application/json; charset=utf-8" };
}

function refuse(dialect: Dialect, refusal: Refusal): Reply {
  return json(refusal.status, dialect.errorBody(refusal));
}

/** Writes to the socket directly: web streams would cost more than the rest of the call. */
function respond(
  outgoing: ServerResponse,
  { status, text, type }: Reply,
  allowance?: Allowance,
): Response {
  const limits = allowance && {
    "x-ratelimit-limit": String(allowance.limit),
    "x-ratelimit-remaining": String(allowance.remaining),
    "x-ratelimit-reset": String(allowance.resetSeconds),
  };
  const headers = { "content-type": type, "content-length": Buffer.byteLength(text), ...limits };
  outgoing.writeHead(status, headers).end(text);
  return RESPONSE_ALREADY_SENT;
}
