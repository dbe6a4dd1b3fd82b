import { createPublicKey } from "node:crypto";
import type { MayaSettings } from "@/lib/platform/settings/gateways";
import { HOUR_MS } from "@/lib/pricing/calendar";
import { callLimits, type CallSettings, sameLimits } from "../call-limits";
import type { Gateway } from "../gateway";
import type { Api } from "../http";
import { operation } from "../operation";
import { isAboutRequest } from "./call";
import { openCheckout } from "./checkout";
import { lookUp } from "./look-up";
import { listRefunds, refund } from "./refund";
import { readWebhook } from "./webhook";

/** Maya allows 12,000 in all. Listing refunds takes two calls, and the rest is left for checkouts. */
const CALLS_PER_MINUTE = { ...sameLimits(0), lookup: 9_000, list_refunds: 1_000 };

export function createMaya(account: MayaSettings, settings: CallSettings): Gateway {
  const withKey = (key: string): Api => ({
    name: "Maya",
    baseUrl: account.baseUrl.replace(/\/+$/, ""),
    authorization: `Basic ${Buffer.from(`${key}:`).toString("base64")}`,
    timeoutMs: settings.gatewayTimeoutMs,
    isAboutRequest,
  });
  // Maya refuses each key where it expects the other.
  const publicApi = withKey(account.publicKey);
  const secretApi = withKey(account.secretKey);
  const webhookKeys = account.webhookPublicKeys.map((pem) => createPublicKey(pem));
  return {
    id: "maya",
    name: secretApi.name,
    currency: "PHP",
    checkoutLifetimeMs: HOUR_MS,
    callsPerMinute: callLimits(CALLS_PER_MINUTE, account.baseUrl, settings),
    openCheckout: operation(publicApi, "openCheckout", openCheckout),
    lookUp: operation(secretApi, "lookUp", lookUp),
    refund: operation(secretApi, "refund", refund),
    listRefunds: operation(secretApi, "listRefunds", listRefunds),
    readWebhook: (body, headers, now) => readWebhook(webhookKeys, body, headers, now),
  };
}
