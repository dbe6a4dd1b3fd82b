import type { z } from "zod";
import type { Caller, Context } from "@/lib/context";
import type { Principal } from "@/lib/identity/authenticate";
import type { Permission } from "@/lib/identity/permissions";
import type { OperatorAccess } from "@/lib/identity/staff/access";
import type { StaffMember } from "@/lib/identity/staff/authenticate";
import type { Payment } from "@/lib/platform/db/generated/client";
import type { ErrorCode } from "@/lib/platform/errors";
import type { Operator } from "./operator-guard";
import type { ApiRequest } from "./request";

/** Who may call: anyone, any signed-in user, a member with a permission, or staff and their keys. */
export type Access = "public" | "user" | Permission | OperatorAccess;

type Identity<A extends Access> = A extends "public"
  ? unknown
  : A extends "user"
    ? { user: Principal }
    : A extends "operator:manage" | "operator:self"
      ? { operator: Operator; staff: StaffMember }
      : A extends OperatorAccess
        ? { operator: Operator }
        : { user: Principal; caller: Caller };

type PathParameters<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & PathParameters<Rest>
  : unknown;

export interface RouteSpec<Path extends string, A extends Access, Query, Body, Reply> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** As OpenAPI writes it: `/v1/billing/methods/{id}`. */
  path: Path;
  summary: string;
  description?: string;
  access: A;
  /** For `user` access, which otherwise takes the cookie or a token that nothing limits. */
  takes?: A extends "user" ? "cookie" | "any token" : never;
  query?: z.ZodType<Query>;
  /** A webhook gets no parsed body: its handler reads the signed bytes from `request`. */
  body?: z.ZodType<Body>;
  /** For an operator route whose body is a file, which its handler reads from `request`. */
  file?: { limitBytes: number };
  /** The reply's JSON, or the media type of a `Response` that the handler builds. */
  reply: z.ZodType<Reply> | { mediaType: string };
  /** Of a success; 200 unless given. */
  status?: number;
  /** For the reference: refusals beyond those that follow from its access and input. */
  refusals?: ErrorCode[];
  /** Honours `Idempotency-Key`, as every operator route but a GET does unasked. */
  idempotent?: boolean;
  /** Rebuilds the reply from the payment, for a retry whose first try died before it answered. */
  recover?(payment: Payment, ctx: Context): NoInfer<Reply> | Promise<NoInfer<Reply>>;
  handle(
    input: Identity<A> & {
      ctx: Context;
      request: ApiRequest;
      params: PathParameters<Path>;
      query: Query;
      body: Body;
    },
  ): Promise<NoInfer<Reply> | Response>;
}

export type Route = RouteSpec<string, Access, unknown, unknown, unknown>;

export const isOperatorWrite = ({ access, method }: Pick<Route, "access" | "method">): boolean =>
  access.startsWith("operator:") && method !== "GET";

/** Declares a route. Guards, validation, errors and its OpenAPI entry all follow from this. */
export function route<
  const Path extends string,
  A extends Access,
  Query = undefined,
  Body = undefined,
  Reply = never,
>(spec: RouteSpec<Path, A, Query, Body, Reply>): Route {
  // A request that holds a password must leave no fingerprint.
  const idempotent = spec.idempotent || (isOperatorWrite(spec) && spec.access !== "operator:self");
  return { ...spec, idempotent } as unknown as Route;
}

/** Routes under `/api/v1` keep their published shapes: no envelope, and no organization header. */
export const isBareDialect = (path: string): boolean => path.startsWith("/api/v1");
