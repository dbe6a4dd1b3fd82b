import { type DestinationStream, type Logger, pino, stdTimeFunctions } from "pino";

const HIDDEN = "[hidden]";
const MAX_CAUSES = 3;

const SECRET_FIELDS = new Set([
  "authorization",
  "authorizationCode",
  "authorization_code",
  "callbackSecret",
  "consumerSecret",
  "cookie",
  "databaseUrl",
  "encryptionKey",
  "metricsToken",
  "password",
  "passwordHash",
  "payload",
  "previousEncryptionKey",
  "secret",
  "secretKey",
  "sessionSecret",
  "smtpUrl",
  "token",
  "webhookSecret",
]);

// Secrets also travel inside sentences, such as a gateway's error message.
const SECRET_TEXT =
  /\b(?:sk_(?:live|test)_|sk-|whsec_|nyota_(?=[\w-]{32})|AUTH_|Bearer |eyJ)[\w.+/=-]{6,}|(?<=:\/\/[^\s:/"]{0,64}:)[^\s@/"\\]+(?=@)|(?<=\/pay(?:-links)?\/)[0-9a-fA-F]{32,}|(?<=\/webhooks\/paybill\/)[^\s/"\\{]+/g;

/** Keeps to fields that describe the fault: drivers attach rows and whole connections to errors. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return typeof error === "string" ? error : typeof error;
  return {
    type: error.name,
    message: error.message,
    code: "code" in error ? error.code : undefined,
    stack: error.stack,
    cause: error.cause && depth < MAX_CAUSES ? describeError(error.cause, depth + 1) : undefined,
  };
}

/** Two levels deep. Pino's own `redact` would cost more than all the rest of a request's log line. */
function hideSecrets(fields: object, nested = false): Record<string, unknown> {
  const shown: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(fields) as [string, unknown][]) {
    if (SECRET_FIELDS.has(name)) shown[name] = HIDDEN;
    else shown[name] = !nested && holdsSecret(value) ? hideSecrets(value, true) : value;
  }
  return shown;
}

const holdsSecret = (value: unknown): value is object =>
  typeof value === "object" &&
  value !== null &&
  // An error is cut down to a few fields of its own.
  !(value instanceof Error) &&
  Object.keys(value).some((name) => SECRET_FIELDS.has(name));

let standardOutput: DestinationStream | undefined;

/** Lines go out 4 KB at a time, or within 50 ms. Pino writes what is left when the process exits. */
const buffered = (): DestinationStream =>
  (standardOutput ??= pino.destination({ sync: false, minLength: 4096, periodicFlush: 50 }));

/** Writes a line of JSON for each entry, to standard output unless told otherwise. */
export function createLogger(level: string, destination?: DestinationStream): Logger {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }), log: (fields) => hideSecrets(fields) },
      serializers: { err: describeError, error: describeError },
      hooks: { streamWrite: (line) => line.replace(SECRET_TEXT, HIDDEN) },
    },
    destination ?? buffered(),
  );
}
