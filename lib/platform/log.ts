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

const SERIALIZERS = { err: describeError, error: describeError };

const holdsSecret = (value: unknown): value is object =>
  typeof value === "object" &&
  value !== null &&
  Object.keys(value).some((name) => SECRET_FIELDS.has(name));

/** Two levels deep. Pino's own `redact` would cost more than all the rest of a request's log line. */
function hideSecrets(fields: object, nested = false): Record<string, unknown> {
  const shown: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(fields) as [string, unknown][]) {
    if (SECRET_FIELDS.has(name)) shown[name] = HIDDEN;
    else if (nested || name in SERIALIZERS || !holdsSecret(value)) shown[name] = value;
    else shown[name] = hideSecrets(value, true);
  }
  return shown;
}

/** The lines of one turn of the event loop go out in one write, or else as the process exits. */
function openStandardOutput(): DestinationStream {
  const output = pino.destination({ sync: false });
  let lines = "";
  const flush = (): void => {
    if (lines) output.write(lines);
    lines = "";
  };
  process.prependListener("exit", flush);
  return {
    write(line) {
      if (!lines) setImmediate(flush);
      lines += line;
    },
  };
}

let standardOutput: DestinationStream | undefined;

/** Writes a line of JSON for each entry, to standard output unless told otherwise. */
export function createLogger(level: string, destination?: DestinationStream): Logger {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }), log: (fields) => hideSecrets(fields) },
      serializers: SERIALIZERS,
      hooks: { streamWrite: (line) => line.replace(SECRET_TEXT, HIDDEN) },
    },
    destination ?? (standardOutput ??= openStandardOutput()),
  );
}
