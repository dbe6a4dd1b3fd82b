import { SECOND } from "../core/clock";
import type { Dialect } from "../core/gateway-api";
import type { Operation } from "../core/operations";
import { Refusal } from "../core/refusal";
import type { World } from "../world";
import { mayaEndpoints } from "./endpoints";
import { mayaError } from "./payments";

const PUBLIC_OPERATIONS: Operation[] = ["create_checkout", "payment_status"];

function wrongScope(): Refusal {
  return mayaError(401, "K004", "Invalid endpoint. Please check the route and the type of key.");
}

const badKey = (): Refusal => mayaError(401, "K003", "Invalid authentication credentials.");
const notEnabled = (): Refusal => mayaError(401, "PY0019", "Access to this resource is denied.");

function checkKey({ account }: World, operation: Operation, header?: string): Refusal | undefined {
  if (!header?.startsWith("Basic "))
    return mayaError(401, "K001", "Missing authentication header.");
  const credentials = Buffer.from(header.slice("Basic ".length), "base64").toString();
  const isPublic = credentials === `${account.mayaPublicKey}:`;
  if (!isPublic && credentials !== `${account.mayaSecretKey}:`) {
    return badKey();
  }
  return isPublic === PUBLIC_OPERATIONS.includes(operation) ? undefined : wrongScope();
}

export const maya: Dialect = {
  gateway: "maya",
  endpoints: mayaEndpoints,
  checkKey,
  rateLimit: ({ settings }) => ({
    bucket: "maya",
    limit: settings.mayaRateLimitPerSecond,
    windowMs: SECOND,
  }),
  // The key check is in front of the API, and words its errors differently.
  errorBody: ({ message, extra }) =>
    String(extra.code).startsWith("K") ? { ...extra, error: message } : { ...extra, message },
  malformed: () => mayaError(400, "PY0064", "Invalid JSON format."),
  throttled: () => new Refusal(429, "Too many requests."),
  declined: notEnabled,
  unknownRoute: wrongScope,
  broken: ({ status, code = "PY0001", message = "A system error occurred. Please try again." }) =>
    mayaError(status, code, message),
  merchantRefused: (reason) => (reason === "bad_key" ? badKey() : notEnabled()),
};
