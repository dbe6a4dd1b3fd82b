import { bareError, envelopeError } from "@/lib/api/http/errors";
import { BODY_LIMIT_BYTES, WEBHOOK_LIMIT_BYTES } from "@/lib/api/http/input";
import { isBareDialect, type Route } from "@/lib/api/http/route";
import { ERROR_STATUS, type ErrorCode } from "@/lib/platform/errors";
import { asJson, replySchema } from "./schemas";
import type { Operation, Reply } from "./types";

type Status = (typeof ERROR_STATUS)[ErrorCode];

const MEANINGS: Record<Status, string> = {
  400: "The input is wrong, and nothing was changed.",
  401: "The token or signature is missing, unknown, expired or revoked.",
  402: "The payment was declined.",
  403: "The organization is not named or not yours, your role or your token's scope is too low, or the request came from another site.",
  404: "The resource does not exist in this organization.",
  405: "The path takes another HTTP method, which `Allow` names.",
  409: "The request conflicts with the current state. After `payment_pending`, follow the `reference` and do not pay again.",
  410: "The pay link has been paid, has expired or was revoked.",
  413: `The body is over ${BODY_LIMIT_BYTES / 1024} KB, or ${WEBHOOK_LIMIT_BYTES / 1024 ** 2} MB for a gateway's webhook.`,
  429: "Too many requests or prompts. Wait as long as `Retry-After` says.",
  500: "The server had an unexpected error. Check the payment history before paying again.",
  502: "The gateway refused or could not be reached, and no money moved.",
  503: "The database is unreachable, or the server is overloaded. Try again with the same `Idempotency-Key`.",
};

const nameOf = (status: number, bare: boolean): string => `${bare ? "Bare" : ""}Error${status}`;

function refusal(status: Status, bare: boolean): Reply {
  const codes = Object.entries(ERROR_STATUS).flatMap(([code, its]) => (its === status ? code : []));
  const wait = { description: "Seconds to wait.", schema: { type: "integer" } } as const;
  return {
    description: `${MEANINGS[status]} Codes: ${codes.map((code) => `\`${code}\``).join(", ")}.`,
    headers: status === 429 || status === 503 ? { "Retry-After": wait } : undefined,
    content: asJson(replySchema(bare ? bareError : envelopeError)),
  };
}

/** Every error status, in both shapes. */
export function refusalReplies(): Record<string, Reply> {
  const statuses = [...new Set(Object.values(ERROR_STATUS))];
  return Object.fromEntries(
    [false, true].flatMap((bare) =>
      statuses.map((status) => [nameOf(status, bare), refusal(status, bare)]),
    ),
  );
}

export const refusalReferences = (statuses: number[], path: string): Operation["responses"] =>
  Object.fromEntries(
    statuses.map((status) => [
      status,
      { $ref: `#/components/responses/${nameOf(status, isBareDialect(path))}` },
    ]),
  );

/** The error statuses that follow from how a route is declared. */
export function refusalsOf({
  method,
  path,
  access,
  body,
  file,
  recover,
  refusals,
}: Route): number[] {
  const writes = method !== "GET";
  const signedIn = access !== "public";
  const inOrganization = signedIn && access !== "user";
  const possible = {
    400: signedIn || writes || path.includes("{"),
    401: signedIn,
    402: recover,
    403: signedIn || writes,
    404: inOrganization || path.includes("{"),
    409: writes && (signedIn || body),
    413: body ?? file,
    429: signedIn || body,
    500: true,
    502: recover,
    503: true,
  };
  return [
    ...Object.entries(possible).flatMap(([status, can]) => (can ? Number(status) : [])),
    ...(refusals ?? []).map((code) => ERROR_STATUS[code]),
  ];
}
