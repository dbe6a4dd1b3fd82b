import type { Variables } from "./environment";
import { MAYA_SANDBOX_URL, modeOf } from "./mode";

export interface PaystackSettings {
  secretKey: string;
  baseUrl: string;
  webhookSecret: string | null;
}

export interface MayaSettings {
  publicKey: string;
  secretKey: string;
  baseUrl: string;
  /** One PEM each. */
  webhookPublicKeys: string[];
}

export interface DigitaxSettings {
  apiKey: string;
  baseUrl: string;
  /** The PIN that the key must belong to. A test business has one of its own. */
  expectedPin: string | null;
}

const PAYSTACK_URL = "https://api.paystack.co";
const DIGITAX_URL = "https://api.digitax.tech/ke/v2";

export function paystackOf(given: Variables): PaystackSettings | null {
  if (!given.PAYSTACK_SECRET_KEY) return null;
  return {
    secretKey: given.PAYSTACK_SECRET_KEY,
    baseUrl: given.PAYSTACK_BASE_URL ?? PAYSTACK_URL,
    webhookSecret: given.PAYSTACK_WEBHOOK_SECRET ?? null,
  };
}

export function mayaOf(given: Variables): MayaSettings | null {
  if (!given.MAYA_PUBLIC_KEY || !given.MAYA_SECRET_KEY) return null;
  return {
    publicKey: given.MAYA_PUBLIC_KEY,
    secretKey: given.MAYA_SECRET_KEY,
    baseUrl: given.MAYA_BASE_URL ?? MAYA_SANDBOX_URL,
    webhookPublicKeys: given.MAYA_WEBHOOK_PUBLIC_KEYS ?? [],
  };
}

export function digitaxOf(given: Variables): DigitaxSettings | null {
  if (!given.DIGITAX_API_KEY) return null;
  return {
    apiKey: given.DIGITAX_API_KEY,
    baseUrl: given.DIGITAX_BASE_URL ?? DIGITAX_URL,
    expectedPin: (modeOf(given) === "live" && given.SELLER_PIN) || null,
  };
}
