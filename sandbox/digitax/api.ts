import { createHash } from "node:crypto";
import type { Account } from "../core/account";
import { SECOND } from "../core/clock";
import type { Dialect } from "../core/gateway-api";
import { Refusal } from "../core/refusal";
import { digitaxEndpoints } from "./endpoints";

/** Derived, so that a state file from before there was a DigiTax stand-in has one too. */
export const digitaxKey = ({ paystackSecretKey }: Account): string =>
  `api_key_${createHash("sha256").update(paystackSecretKey).digest("hex").slice(0, 32)}`;

const badKey = (): Refusal => new Refusal(401, "bad credentials");

export const digitax: Dialect = {
  gateway: "digitax",
  endpoints: digitaxEndpoints,
  keyHeader: "x-api-key",
  checkKey: ({ account }, _operation, key) => (key === digitaxKey(account) ? undefined : badKey()),
  rateLimit: () => ({ bucket: "digitax", limit: 0, windowMs: SECOND }),
  errorBody: ({ status, message, extra }) =>
    status === 401 ? { message } : { message, code: String(status), ...extra },
  malformed: () => new Refusal(400, "the body is not JSON"),
  throttled: () => new Refusal(429, "too many requests"),
  declined: () => new Refusal(400, "the request was refused"),
  unknownRoute: () => new Refusal(404, "not found"),
  broken: ({ status, message = "something went wrong" }) => new Refusal(status, message),
  merchantRefused: badKey,
};
