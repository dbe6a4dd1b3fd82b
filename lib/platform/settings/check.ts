import { type Environment, parseVariables, UNNAMED_SELLER, type Variables } from "./environment";
import { hasLivePaystack, isMayaSandbox, MAYA_SANDBOX_URL, modeOf } from "./mode";

/** Settings that cannot be used. The message names each of them, and never shows a value. */
export class SettingsError extends Error {
  constructor(problems: readonly string[]) {
    super(problems.join("\n"));
    this.name = "SettingsError";
  }
}
const MIN_LIVE_SECRET_LENGTH = 32;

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
