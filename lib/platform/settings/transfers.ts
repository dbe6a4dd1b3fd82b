import type { Variables } from "./environment";

export interface DarajaSettings {
  consumerKey: string;
  consumerSecret: string;
  baseUrl: string;
}

export interface TransferSettings {
  shortCode: string | null;
  /** As payers are shown them, on one or more lines. */
  bankDetails: string | null;
  /** Without it no callback is taken. */
  callbackSecret: string | null;
  /** Null lets a callback come from anywhere. */
  allowedIps: string[] | null;
  daraja: DarajaSettings | null;
}

const SAFARICOM_IPS = [
  ...[200, 206, 207, 208].map((last) => `196.201.214.${last}`),
  ...[44, 114].map((last) => `196.201.213.${last}`),
  ...[69, 74, 127, 129, 136, 138].map((last) => `196.201.212.${last}`),
];

export function transfersOf(given: Variables, live: boolean): TransferSettings | null {
  const { PAYBILL_SHORT_CODE: shortCode = null, SELLER_BANK_DETAILS: bankDetails = null } = given;
  if (!shortCode && !bankDetails) return null;
  const { DARAJA_CONSUMER_KEY: consumerKey, DARAJA_CONSUMER_SECRET: consumerSecret } = given;
  const baseUrl = given.DARAJA_BASE_URL ?? `https://${live ? "api" : "sandbox"}.safaricom.co.ke`;
  return {
    shortCode,
    bankDetails,
    callbackSecret: (shortCode && given.PAYBILL_CALLBACK_SECRET) ?? null,
    allowedIps: given.PAYBILL_ALLOWED_IPS ?? (live ? SAFARICOM_IPS : null),
    daraja:
      shortCode && consumerKey && consumerSecret ? { consumerKey, consumerSecret, baseUrl } : null,
  };
}
