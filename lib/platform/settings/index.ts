import { type Minor, toMinor } from "@/lib/pricing/money";
import { type Environment, parseVariables, UNNAMED_SELLER, type Variables } from "./environment";
import { readLogo } from "./logo";
import { type TransferSettings, transfersOf } from "./transfers";

export type Mode = "sandbox" | "test" | "live";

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
  logLevel: string;
}

/** Settings that cannot be used. The message names each of them, and never shows a value. */
export class SettingsError extends Error {
  constructor(problems: readonly string[]) {
    super(problems.join("\n"));
    this.name = "SettingsError";
  }
}

const PAYSTACK_URL = "https://api.paystack.co";
const MAYA_SANDBOX_URL = "https://pg-sandbox.paymaya.com";
const DIGITAX_URL = "https://api.digitax.tech/ke/v2";
const MIN_LIVE_SECRET_LENGTH = 32;

export const isLoopback = (url: string): boolean =>
  /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(new URL(url).hostname);

const isMayaSandbox = (url: string): boolean =>
  new URL(url).hostname === new URL(MAYA_SANDBOX_URL).hostname;

const hasLivePaystack = (given: Variables): boolean =>
  given.PAYSTACK_SECRET_KEY?.startsWith("sk_live_") ?? false;

function hasLiveMaya({ MAYA_SECRET_KEY: key, MAYA_BASE_URL: url }: Variables): boolean {
  return key !== undefined && url !== undefined && !isMayaSandbox(url) && !isLoopback(url);
}

export function modeOf(given: Variables): Mode {
  if (hasLivePaystack(given) || hasLiveMaya(given)) return "live";
  const hasKeys = given.PAYSTACK_SECRET_KEY ?? given.MAYA_SECRET_KEY;
  return hasKeys && !given.SANDBOX_URL ? "test" : "sandbox";
}

/** The sandbox at a public https address: more likely a live server whose keys are missing. */
export const looksLikeProduction = ({ mode, appUrl }: Pick<Settings, "mode" | "appUrl">): boolean =>
  mode === "sandbox" && appUrl.startsWith("https://") && !isLoopback(appUrl);

export function appUrlOf({ APP_URL, HOST, PORT }: Variables): string {
  if (APP_URL) return APP_URL;
  const host = ["127.0.0.1", "0.0.0.0", "::"].includes(HOST) ? "localhost" : HOST;
  return new URL(`http://${host.includes(":") ? `[${host}]` : host}:${PORT}`).origin;
}

function allOrNone(given: Variables, names: readonly (keyof Variables)[]): string[] {
  const present = names.find((name) => given[name] !== undefined);
  if (!present) return [];
  return names
    .filter((name) => given[name] === undefined)
    .map((name) => `${name} must be set together with ${present}.`);
}

function* liveProblems(given: Variables): Generator<string> {
  if (given.SANDBOX_URL) yield "SANDBOX_URL must not be set beside live keys.";
  if (!given.APP_URL?.startsWith("https://"))
    yield "APP_URL must be an https address in live mode.";
  for (const name of ["NEXTAUTH_SECRET", "ENCRYPTION_KEY"] as const) {
    if ((given[name]?.length ?? 0) < MIN_LIVE_SECRET_LENGTH) {
      yield `${name} must be set in live mode, to ${MIN_LIVE_SECRET_LENGTH} characters or more. Make one with: openssl rand -base64 32`;
    }
  }
  if (given.MAYA_SECRET_KEY && !given.MAYA_WEBHOOK_PUBLIC_KEYS) {
    yield "MAYA_WEBHOOK_PUBLIC_KEYS must be set in live mode.";
  }
  if ((given.PAYBILL_CALLBACK_SECRET?.length ?? Infinity) < MIN_LIVE_SECRET_LENGTH) {
    yield `PAYBILL_CALLBACK_SECRET must have ${MIN_LIVE_SECRET_LENGTH} characters or more in live mode. Make one with: openssl rand -hex 24`;
  }
  if (given.DARAJA_BASE_URL?.includes("//sandbox.")) {
    yield "DARAJA_BASE_URL must be Safaricom's production address in live mode.";
  }
  if (given.DIGITAX_API_KEY && given.SELLER_NAME === UNNAMED_SELLER) {
    yield "SELLER_NAME must be set with DIGITAX_API_KEY in live mode, to your name at KRA.";
  }
  // A test gateway beside a live one would hand out real plans for test cards.
  if (given.MAYA_SECRET_KEY && isMayaSandbox(given.MAYA_BASE_URL ?? MAYA_SANDBOX_URL)) {
    yield "MAYA_BASE_URL must be Maya's production address when the Paystack key is live.";
  }
  if (given.PAYSTACK_SECRET_KEY && !hasLivePaystack(given)) {
    yield "PAYSTACK_SECRET_KEY must be a live key when MAYA_BASE_URL is a live address.";
  }
}

/** Checks everything but the presence of what the command line can supply by itself. */
export function checkVariables(env: Environment): Variables {
  const parsed = parseVariables(env);
  if (!parsed.success) {
    throw new SettingsError(
      parsed.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`),
    );
  }
  const given = parsed.data;
  const problems = [
    ...allOrNone(given, ["MAYA_PUBLIC_KEY", "MAYA_SECRET_KEY"]),
    ...allOrNone(given, ["DARAJA_CONSUMER_KEY", "DARAJA_CONSUMER_SECRET"]),
    ...allOrNone(given, ["JWT_JWKS_URL", "JWT_ISSUER", "JWT_AUDIENCE"]),
    ...(given.DIGITAX_API_KEY ? allOrNone(given, ["DIGITAX_API_KEY", "SELLER_PIN"]) : []),
    ...(modeOf(given) === "live" ? liveProblems(given) : []),
  ];
  if (problems.length > 0) throw new SettingsError(problems);
  return given;
}

function required(
  given: Variables,
  name: "DATABASE_URL" | "NEXTAUTH_SECRET" | "ENCRYPTION_KEY",
): string {
  const value = given[name];
  if (value) return value;
  throw new SettingsError([`${name} is not set. Set it, or run the app with "npm start".`]);
}

function paystackOf(given: Variables): PaystackSettings | null {
  if (!given.PAYSTACK_SECRET_KEY) return null;
  return {
    secretKey: given.PAYSTACK_SECRET_KEY,
    baseUrl: given.PAYSTACK_BASE_URL ?? PAYSTACK_URL,
    webhookSecret: given.PAYSTACK_WEBHOOK_SECRET ?? null,
  };
}

function mayaOf(given: Variables): MayaSettings | null {
  if (!given.MAYA_PUBLIC_KEY || !given.MAYA_SECRET_KEY) return null;
  return {
    publicKey: given.MAYA_PUBLIC_KEY,
    secretKey: given.MAYA_SECRET_KEY,
    baseUrl: given.MAYA_BASE_URL ?? MAYA_SANDBOX_URL,
    webhookPublicKeys: given.MAYA_WEBHOOK_PUBLIC_KEYS ?? [],
  };
}

function digitaxOf(given: Variables): DigitaxSettings | null {
  if (!given.DIGITAX_API_KEY) return null;
  return {
    apiKey: given.DIGITAX_API_KEY,
    baseUrl: given.DIGITAX_BASE_URL ?? DIGITAX_URL,
    expectedPin: (modeOf(given) === "live" && given.SELLER_PIN) || null,
  };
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
    logLevel: given.LOG_LEVEL,
  };
}
