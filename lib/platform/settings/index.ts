import { type Minor, toMinor } from "@/lib/pricing/money";
import { checkVariables, SettingsError } from "./check";
import type { Environment, Variables } from "./environment";
import {
  digitaxOf,
  type DigitaxSettings,
  mayaOf,
  type MayaSettings,
  paystackOf,
  type PaystackSettings,
} from "./gateways";
import { readLogo } from "./logo";
import { type Mode, modeOf } from "./mode";
import { type TransferSettings, transfersOf } from "./transfers";

export interface Settings {
  mode: Mode;
  /** Without a trailing slash. */
  appUrl: string;
  /** The seller's own front ends. */
  allowedOrigins: string[];
  trustedProxies: string[] | null;
  sandboxUrl: string | null;
  databaseUrl: string;
  databasePoolSize: number;
  sessionSecret: string;
  encryptionKey: string;
  previousEncryptionKey: string | null;
  paystack: PaystackSettings | null;
  maya: MayaSettings | null;
  /** Null when the seller takes no pushed money. */
  transfers: TransferSettings | null;
  digitax: DigitaxSettings | null;
  gatewayTimeoutMs: number;
  /** Replaces each gateway's own limit; 0 lifts it. */
  gatewayCallsPerMinute: number | null;
  mpesaCap: Minor;
  rateLimitPerMinute: number;
  smtpUrl: string | null;
  mailFrom: string;
  seller: { name: string; address: string | null; email: string | null; taxPin: string | null };
  /** For payers with a question. Unlike `seller`, it is not kept with each invoice. */
  sellerPhone: string | null;
  sellerLogo: Uint8Array | null;
  identityProvider: { jwksUrl: string; issuer: string; audience: string } | null;
  metricsToken: string | null;
  workerConcurrency: number;
  /** Replaces the period of each kind of history; Infinity keeps it all. */
  retentionDays: number | null;
  logLevel: string;
}

export function appUrlOf({ APP_URL, HOST, PORT }: Variables): string {
  if (APP_URL) return APP_URL;
  const host = ["127.0.0.1", "0.0.0.0", "::"].includes(HOST) ? "localhost" : HOST;
  return new URL(`http://${host.includes(":") ? `[${host}]` : host}:${PORT}`).origin;
}

function required(
  given: Variables,
  name: "DATABASE_URL" | "NEXTAUTH_SECRET" | "ENCRYPTION_KEY",
): string {
  const value = given[name];
  if (value) return value;
  throw new SettingsError([`${name} is not set. Set it, or run the app with "npm start".`]);
}

function logoOf({ SELLER_LOGO: file }: Variables): Uint8Array | null {
  const logo = file ? readLogo(file) : null;
  if (typeof logo === "string") throw new SettingsError([`SELLER_LOGO ${logo}.`]);
  return logo;
}

export function readSettings(env: Environment): Settings {
  const given = checkVariables(env);
  const { JWT_JWKS_URL: jwksUrl, JWT_ISSUER: issuer, JWT_AUDIENCE: audience } = given;
  const appUrl = appUrlOf(given);
  return {
    mode: modeOf(given),
    appUrl,
    allowedOrigins: given.ALLOWED_ORIGINS,
    trustedProxies: given.TRUSTED_PROXIES ?? null,
    sandboxUrl: given.SANDBOX_URL ?? null,
    databaseUrl: required(given, "DATABASE_URL"),
    databasePoolSize: given.DATABASE_POOL_SIZE,
    sessionSecret: required(given, "NEXTAUTH_SECRET"),
    encryptionKey: required(given, "ENCRYPTION_KEY"),
    previousEncryptionKey: given.ENCRYPTION_KEY_PREVIOUS ?? null,
    paystack: paystackOf(given),
    maya: mayaOf(given),
    transfers: transfersOf(given, modeOf(given) === "live"),
    digitax: digitaxOf(given),
    gatewayTimeoutMs: given.GATEWAY_TIMEOUT_MS,
    gatewayCallsPerMinute: given.GATEWAY_CALLS_PER_MINUTE ?? null,
    mpesaCap: toMinor(given.MPESA_CAP),
    rateLimitPerMinute: given.RATE_LIMIT_PER_MINUTE,
    smtpUrl: given.SMTP_URL ?? null,
    mailFrom: given.MAIL_FROM ?? given.SELLER_EMAIL ?? `billing@${new URL(appUrl).hostname}`,
    seller: {
      name: given.SELLER_NAME,
      address: given.SELLER_ADDRESS ?? null,
      email: given.SELLER_EMAIL ?? null,
      taxPin: given.SELLER_PIN ?? null,
    },
    sellerPhone: given.SELLER_PHONE ?? null,
    sellerLogo: logoOf(given),
    identityProvider: jwksUrl && issuer && audience ? { jwksUrl, issuer, audience } : null,
    metricsToken: given.METRICS_TOKEN ?? null,
    workerConcurrency: given.WORKER_CONCURRENCY,
    retentionDays: given.RETENTION_DAYS ?? null,
    logLevel: given.LOG_LEVEL,
  };
}
