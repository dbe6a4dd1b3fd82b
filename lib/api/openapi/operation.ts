import { KEY_LENGTH_LIMIT } from "@/lib/api/http/idempotency";
import { isBareDialect, isOperatorWrite, type Route } from "@/lib/api/http/route";
import { SCOPES } from "@/lib/contract/identity";
import { reasonRequest } from "@/lib/contract/operator/log";
import { PERMISSIONS, scopeCovers } from "@/lib/identity/permissions";
import { isOperatorAccess, OPERATOR_ACCESS } from "@/lib/identity/staff/access";
import { bodyExamples, queryExample } from "./examples";
import { refusalReferences, refusalsOf } from "./refusals";
import { asJson, replySchema, requestSchema } from "./schemas";
import type { Operation, Parameter, Reply, Schema } from "./types";

const TEXT: Schema = { type: "string" };

export function header(name: string, required: boolean, description: string): Parameter {
  return { name, in: "header", required, description, schema: TEXT };
}

/** `GET /v1/billing/methods` gives `getBillingMethods`. */
export function operationId(method: string, path: string): string {
  const words =
    path
      .replace("/v1", "")
      .replaceAll("{", "by/")
      .match(/[a-z\d]+/gi) ?? [];
  return (
    method.toLowerCase() +
    words.map((word) => word.replace(/^./, (first) => first.toUpperCase())).join("")
  );
}

const REASON = requestSchema(reasonRequest).properties;

function* parameters(route: Route): Generator<Parameter> {
  const { method, path, access, query, body, idempotent } = route;
  for (const name of path.match(/(?<=\{)\w+/g) ?? []) {
    yield { name, in: "path", required: true, schema: TEXT };
  }
  const { properties = {}, required = [] } = query ? requestSchema(query) : {};
  for (const [name, field] of Object.entries({
    ...(isOperatorWrite(route) && !body && REASON),
    ...properties,
  })) {
    const { description, ...schema } = field as Schema;
    const example = queryExample(`${method} ${path}`, name);
    yield { name, in: "query", required: required.includes(name), description, schema, example };
  }
  if (access !== "public" && access !== "user" && !isOperatorAccess(access)) {
    yield isBareDialect(path)
      ? header("X-Organization-Id", false, "Needed only if you own several organizations.")
      : header(
          "X-Organization-Id",
          true,
          "One of your organizations. A token for one may leave it out.",
        );
  }
  if (idempotent) {
    const use = `Up to ${KEY_LENGTH_LIMIT} characters. A repeat with the same key gets the first answer.`;
    yield header("Idempotency-Key", false, use);
  }
}

function success({ reply, idempotent }: Route): Reply {
  const replayed = { description: "`true` when this repeats an earlier answer.", schema: TEXT };
  return {
    description: "Success.",
    headers: {
      "X-Request-Id": { description: "Names the request in the logs.", schema: TEXT },
      ...(idempotent && { "Idempotent-Replayed": replayed }),
    },
    content:
      "mediaType" in reply ? { [reply.mediaType]: { schema: TEXT } } : asJson(replySchema(reply)),
  };
}

function describe({ description, access, takes }: Route): string | undefined {
  if (takes === "cookie") return `${description ?? ""} Takes the sign-in cookie only.`.trim();
  if (access === "public" || access === "user") return description;
  if (isOperatorAccess(access)) {
    const { roles, scopes } = OPERATOR_ACCESS[access];
    const keys = scopes.length > 0 ? `Key scopes: ${scopes.join(", ")}.` : "Takes no key.";
    return `${description ?? ""} Staff roles: ${roles.join(", ")}. ${keys}`.trim();
  }
  const scopes = SCOPES.filter((scope) => scopeCovers(scope, access)).join(", ");
  return `${description ?? ""} Roles: ${PERMISSIONS[access].join(", ")}. Scopes: ${scopes}.`.trim();
}

function security({ access, path, takes }: Route): Operation["security"] {
  if (access === "public") return path === "/metrics" ? [{ metricsToken: [] }] : [];
  if (takes === "cookie") return [{ session: [] }];
  if (!isOperatorAccess(access)) return [{ token: [] }, { session: [] }];
  const takesKeys = OPERATOR_ACCESS[access].scopes.length > 0;
  return takesKeys ? [{ serviceKey: [] }, { session: [] }] : [{ session: [] }];
}

function requestBody(route: Route): Operation["requestBody"] {
  if (route.file)
    return { required: true, content: { "application/octet-stream": { schema: TEXT } } };
  if (!route.body) return undefined;
  const body = requestSchema(route.body);
  const properties = { ...(isOperatorWrite(route) && REASON), ...body.properties };
  return {
    required: route.method !== "POST" || Boolean(body.required?.length),
    content: asJson(
      body.properties ? { ...body, properties } : body,
      bodyExamples(`${route.method} ${route.path}`),
    ),
  };
}

export function operation(route: Route, tag: string): Operation {
  const { method, path } = route;
  return {
    operationId: operationId(method, path),
    tags: [tag],
    summary: route.summary,
    description: describe(route),
    security: security(route),
    parameters: [...parameters(route)],
    requestBody: requestBody(route),
    responses: {
      [route.status ?? 200]: success(route),
      ...refusalReferences(refusalsOf(route), path),
    },
  };
}
