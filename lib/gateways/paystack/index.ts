import type { PaystackSettings } from "@/lib/platform/settings/gateways";
import { DAY_MS } from "@/lib/pricing/calendar";
import { callLimits, type CallSettings, sameLimits } from "../call-limits";
import type { Gateway } from "../gateway";
import { operation } from "../operation";
import type { Paystack } from "./call";
import { chargeCard, forgetCard, openCheckout, sendPrompt } from "./charge";
import { listDisputes } from "./dispute";
import { listPaid, lookUp } from "./look-up";
import { listRefunds, refund } from "./refund";
import { isSigned } from "./signature";
import { readEvent } from "./webhook";

const CALLS_PER_MINUTE = {
  live: { ...sameLimits(600), charge: 1_200, prompt: 1_200, lookup: 3_000 },
  test: sameLimits(100),
};

export function createPaystack(account: PaystackSettings, settings: CallSettings): Gateway {
  const paystack: Paystack = {
    name: "Paystack",
    baseUrl: account.baseUrl.replace(/\/+$/, ""),
    authorization: `Bearer ${account.secretKey}`,
    timeoutMs: settings.gatewayTimeoutMs,
    domain: account.secretKey.startsWith("sk_live_") ? "live" : "test",
  };
  return {
    id: "paystack",
    name: paystack.name,
    currency: "KES",
    // Paystack publishes no lifetime. A link that is paid later still counts, as a late success.
    checkoutLifetimeMs: DAY_MS,
    callsPerMinute: callLimits(CALLS_PER_MINUTE[paystack.domain], account.baseUrl, settings),
    openCheckout: operation(paystack, "openCheckout", openCheckout),
    sendPrompt: operation(paystack, "sendPrompt", sendPrompt),
    chargeCard: operation(paystack, "chargeCard", chargeCard),
    forgetCard: operation(paystack, "forgetCard", forgetCard),
    lookUp: operation(paystack, "lookUp", lookUp),
    listPaid: operation(paystack, "listPaid", listPaid),
    refund: operation(paystack, "refund", refund),
    listRefunds: operation(paystack, "listRefunds", listRefunds),
    listDisputes: operation(paystack, "listDisputes", listDisputes),
    readWebhook: (body, headers, now) =>
      isSigned(account, body, headers, now)
        ? readEvent(paystack, body)
        : { verdict: "bad_signature" },
  };
}
