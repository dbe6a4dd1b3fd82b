import { createPublicKey } from "node:crypto";
import { isIP } from "node:net";
import { z } from "zod";
import { isRange } from "../addresses";

export type Environment = Record<string, string | undefined>;

const text = z.string();

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const problem = `must be a whole number from ${min} to ${max}`;
  return text
    .regex(/^(\d+|\d{1,3}([,_ ]\d{3})+)$/, problem)
    .transform((digits) => Number(digits.replace(/\D/g, "")))
    .refine((value) => value >= min && value <= max, problem);
}

function address(schemes: readonly string[], example: string): z.ZodString {
  const starts = (value: string): boolean =>
    schemes.some((scheme) => value.toLowerCase().startsWith(`${scheme}://`));
  // A Postgres address may leave its host out, to name a socket further on.
  const parses = (value: string): boolean => URL.canParse(value.replace("@/", "@localhost/"));
  return text.refine((value) => starts(value) && parses(value), {
    error: `must be an address like ${example}, with any special characters percent-encoded`,
    abort: true,
  });
}

const webAddress = address(["http", "https"], "https://example.com");
const baseUrl = webAddress.transform((value) => new URL(value).href.replace(/\/+$/, ""));
const origin = baseUrl.refine(
  (value) => value === new URL(value).origin,
  "must have no path, like https://billing.example.com",
);

const listOf = (item: z.ZodType<string, string>): z.ZodType<string[], string> =>
  text.transform((value) => value.split(/[\s,]+/).filter(Boolean)).pipe(z.array(item));

const addressRanges = listOf(
  text.refine(isRange, "must list IP addresses or ranges, like 10.0.0.0/8"),
);

const lines = text.transform((value) => value.replace(/\\n|\r\n/g, "\n"));

const host = text
  .transform((value) => value.replace(/^\[(.*)\]$/, "$1"))
  .refine(
    (value) => isIP(value) !== 0 || /^[a-z][\w.-]*$/i.test(value),
    "must be a host name or an IP address, without a port",
  );

const key = (shape: RegExp, problem: string): z.ZodString =>
  text.regex(shape, problem).regex(/^[!-~]+$/, "must have no spaces or unusual characters in it");

/** Line breaks may have become `\n` or spaces on the way, so each key is laid out afresh. */
const publicKeys = text.transform((value, ctx) => {
  const blocks = value
    .replace(/\\[rn]/g, "")
    .matchAll(/-----BEGIN ((?:RSA )?PUBLIC KEY)-----([^-]+)-----END \1-----/g);
  try {
    const keys = [...blocks].map(([, label, body = ""]) =>
      createPublicKey(
        `-----BEGIN ${label}-----\n${body.replace(/\s/g, "")}\n-----END ${label}-----`,
      ),
    );
    if (keys.length > 0 && keys.length === value.split("-----BEGIN").length - 1) {
      return keys.map((found) => found.export({ type: "spki", format: "pem" }).toString());
    }
  } catch {
    // Reported below.
  }
  ctx.addIssue("must hold whole PEM public keys, each from -----BEGIN PUBLIC KEY----- to its end");
  return z.NEVER;
});

export const UNNAMED_SELLER = "Nyota Billing";

/** The longest that any history is kept by default, so that RETENTION_DAYS can only lengthen. */
export const HISTORY_DAYS = 730;

const retention = text.transform((value, ctx) => {
  if (/^(for ?ever|off)$/i.test(value)) return Infinity;
  const days = wholeNumber(HISTORY_DAYS, 36_500).safeParse(value);
  if (days.success) return days.data;
  ctx.addIssue(`must be "forever", or a whole number of days from ${HISTORY_DAYS} to 36500`);
  return z.NEVER;
});

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

const schema = z.object({
  PORT: wholeNumber(1, 65_535).default(3000),
  HOST: host.default("127.0.0.1"),
  APP_URL: origin.optional(),
  ALLOWED_ORIGINS: listOf(
    origin.refine((value) => !value.includes("*"), "must name each origin in full, without a *"),
  ).default([]),
  TRUSTED_PROXIES: addressRanges.optional(),
  DATA_DIR: text.default(".data"),
  DEMO_CUSTOMERS: wholeNumber(0, 36).default(36),
  DATABASE_URL: address(["postgres", "postgresql"], "postgres://user:password@host/db").optional(),
  DATABASE_POOL_SIZE: wholeNumber(2, 1000).default(10),
  NEXTAUTH_SECRET: text.optional(),
  ENCRYPTION_KEY: text.optional(),
  ENCRYPTION_KEY_PREVIOUS: text.optional(),
  SANDBOX_URL: baseUrl.optional(),
  PAYSTACK_SECRET_KEY: key(/^sk_(test|live)_./, "must start with sk_test_ or sk_live_").optional(),
  PAYSTACK_BASE_URL: baseUrl.optional(),
  PAYSTACK_WEBHOOK_SECRET: text.optional(),
  MAYA_PUBLIC_KEY: key(/^(?!sk-)/, "must be the public key (pk-…), not the secret one").optional(),
  MAYA_SECRET_KEY: key(/^(?!pk-)/, "must be the secret key (sk-…), not the public one").optional(),
  MAYA_BASE_URL: baseUrl.optional(),
  MAYA_WEBHOOK_PUBLIC_KEYS: publicKeys.optional(),
  PAYBILL_SHORT_CODE: text
    .regex(/^\d{5,7}$/, "must be the Paybill's five to seven digits")
    .optional(),
  PAYBILL_CALLBACK_SECRET: text
    .regex(/^[\w-]{1,128}$/, "must be letters and digits. Make one with: openssl rand -hex 24")
    .optional(),
  PAYBILL_ALLOWED_IPS: addressRanges.optional(),
  DARAJA_CONSUMER_KEY: text.optional(),
  DARAJA_CONSUMER_SECRET: text.optional(),
  DARAJA_BASE_URL: baseUrl.optional(),
  GATEWAY_TIMEOUT_MS: wholeNumber(1, 120_000).default(15_000),
  GATEWAY_CALLS_PER_MINUTE: wholeNumber(0, 1_000_000_000).optional(),
  MPESA_CAP: wholeNumber(1, 1_000_000_000).default(150_000),
  RATE_LIMIT_PER_MINUTE: wholeNumber(0, 1_000_000_000).default(600),
  SMTP_URL: address(["smtp", "smtps"], "smtps://user:password@host:465").optional(),
  MAIL_FROM: text
    .regex(
      /^([^\s@<>]+@[^\s@<>]+|[^\r\n<>]*<[^\s@<>]+@[^\s@<>]+>)$/,
      "must be like billing@example.com or Billing <billing@example.com>",
    )
    .optional(),
  SELLER_NAME: text.default(UNNAMED_SELLER),
  SELLER_ADDRESS: lines.optional(),
  SELLER_BANK_DETAILS: lines.optional(),
  SELLER_EMAIL: z.email("must be an email address").optional(),
  SELLER_PHONE: text
    .regex(/^\+?(?:[ ()-]*\d){7,15}$/, "must be a phone number, such as +254 712 345 678")
    .optional(),
  SELLER_PIN: text
    .toUpperCase()
    .regex(/^[A-Z]\d{9}[A-Z]$/, "must be a KRA PIN: a letter, nine digits and a letter")
    .optional(),
  SELLER_LOGO: text.optional(),
  DIGITAX_API_KEY: key(/./, "must be a key").optional(),
  DIGITAX_BASE_URL: baseUrl
    .refine((url) => url.endsWith("/ke/v2"), "must end in /ke/v2")
    .optional(),
  JWT_JWKS_URL: webAddress.optional(),
  JWT_ISSUER: text.optional(),
  JWT_AUDIENCE: text.optional(),
  METRICS_TOKEN: text.optional(),
  WORKER_CONCURRENCY: wholeNumber(1, 1000).default(32),
  RETENTION_DAYS: retention.optional(),
  LOG_LEVEL: text
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`))
    .default("info"),
});

/** Each environment variable, read by itself. */
export type Variables = z.infer<typeof schema>;

export const VARIABLE_NAMES = schema.keyof().options;

/** Drops the spaces and quotes that copying leaves around a value. Empty means unset. */
function tidy(value: string | undefined): string | undefined {
  const bare = value?.trim().replace(/^"([^"]*)"$|^'([^']*)'$|^“(.*)”$/, "$1$2$3");
  return bare?.trim() || undefined;
}

export function parseVariables(env: Environment): z.ZodSafeParseResult<Variables> {
  return schema.safeParse(
    Object.fromEntries(VARIABLE_NAMES.map((name) => [name, tidy(env[name])])),
  );
}
