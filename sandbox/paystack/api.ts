import { SECOND } from "../core/clock";
import type { Dialect } from "../core/gateway-api";
import { Refusal } from "../core/refusal";
import { chargeEndpoints } from "./charge-endpoints";
import { invalid, merchantRefused } from "./errors";
import { lookupEndpoints } from "./lookup-endpoints";
import { reversalEndpoints } from "./reversal-endpoints";

export const paystack: Dialect = {
  gateway: "paystack",
  endpoints: [...chargeEndpoints, ...lookupEndpoints, ...reversalEndpoints],
  checkKey: ({ account }, _operation, header) =>
    header === `Bearer ${account.paystackSecretKey}` ? undefined : merchantRefused("bad_key"),
  rateLimit: ({ settings }, operation) => ({
    bucket: operation,
    limit: settings.rateLimitByOperation[operation] ?? settings.rateLimitPerMinute,
    windowMs: 60 * SECOND,
  }),
  errorBody: ({ message, extra }) => ({ status: false, message, ...extra }),
  malformed: () => invalid("invalid_params", "Request body is not valid JSON"),
  throttled: () =>
    new Refusal(429, "Rate limit exceeded", { type: "api_error", code: "rate_limited" }),
  declined: () => invalid("invalid_params", "This request was declined"),
  unknownRoute: () => new Refusal(404, "Resource not found"),
  broken: ({ status, message = "An error occurred", type = "api_error", code = "unknown" }) =>
    new Refusal(status, message, { type, code }),
  merchantRefused,
};
