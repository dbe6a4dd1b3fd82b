import type { ErrorCode, RefusalExtras } from "@/lib/platform/errors";

export interface ApiOptions {
  /** GET by default, or POST when there is a body. */
  method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  organizationId?: string;
  /** Sent as JSON, unless it is a file. */
  body?: unknown;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** `no_answer`: the request may or may not have been carried out. */
export type ApiErrorCode = ErrorCode | "no_answer";

interface ErrorBody extends RefusalExtras {
  code?: ErrorCode;
  /** The sentence is `error` under /v1, and `message` under /api/v1. */
  error?: string;
  message?: string;
}

export class ApiError extends Error {
  /** What is wrong with each field. */
  readonly details: Record<string, string>;
  readonly reference?: string;

  constructor(
    readonly code: ApiErrorCode,
    message: string,
    extras: RefusalExtras = {},
  ) {
    super(message);
    this.name = "ApiError";
    this.details = extras.details ?? {};
    this.reference = extras.reference;
  }
}

declare module "@tanstack/react-query" {
  interface Register {
    defaultError: ApiError;
  }
}

export const noAnswer = (): ApiError =>
  new ApiError("no_answer", "No answer came back. Check your connection and try again.");

let clockErrorMs = 0;

/** The time by the server's clock, because a phone's own can be minutes out. */
export const serverTime = (): number => Date.now() + clockErrorMs;

function noteServerTime({ headers }: Response): void {
  const errorMs = Date.parse(headers.get("date") ?? "") - Date.now();
  // The header holds whole seconds and took time to arrive, so a small difference is noise.
  if (Math.abs(errorMs - clockErrorMs) > 5000) clockErrorMs = errorMs;
}

/** Calls our own API with the sign-in cookie. Gives the whole reply, or throws an `ApiError`. */
export async function api<Reply>(path: string, options: ApiOptions = {}): Promise<Reply> {
  const { organizationId, body, idempotencyKey, signal } = options;
  const headers = new Headers();
  if (organizationId) headers.set("X-Organization-Id", organizationId);
  if (idempotencyKey) headers.set("Idempotency-Key", idempotencyKey);
  const isFile = body instanceof Blob;
  if (body !== undefined && !isFile) headers.set("Content-Type", "application/json");
  const method = options.method ?? (body === undefined ? "GET" : "POST");

  let response: Response;
  let reply: unknown;
  try {
    response = await fetch(path, {
      method,
      headers,
      signal,
      body: isFile ? body : JSON.stringify(body),
    });
    reply = await response.json();
  } catch {
    throw noAnswer();
  }
  noteServerTime(response);
  if (response.ok) return reply as Reply;
  const { code, error, message, ...extras } = (reply ?? {}) as ErrorBody;
  if (!code) throw noAnswer();
  if (code === "unauthorized") {
    throw new ApiError(code, "You have been signed out. Reload the page to sign in again.");
  }
  throw new ApiError(code, error ?? message ?? code, extras);
}

/** The same, for a reply of the form `{ success, data }`. */
export async function apiData<Data>(path: string, options?: ApiOptions): Promise<Data> {
  return (await api<{ data: Data }>(path, options)).data;
}

// `crypto.randomUUID` is missing on plain http, as when a phone opens a laptop's sandbox.
export const newIdempotencyKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");
