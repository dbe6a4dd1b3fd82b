import { api, ApiError, type ApiErrorCode, newIdempotencyKey } from "@/components/api";
import { keep, recall } from "./storage";

/** Refusals that leave open whether this request, or an earlier try of it, took money. */
const INDEFINITE: ApiErrorCode[] = [
  "no_answer",
  "internal_error",
  "service_unavailable",
  "request_in_progress",
  "rate_limited",
  "unauthorized",
];

const slotOf = (organizationId: string): string => `payment-intent:${organizationId}`;

function keyFor(organizationId: string, input: string): string {
  const [keptKey, keptInput] = recall("sessionStorage", slotOf(organizationId))?.split("\n") ?? [];
  const key = keptKey && keptInput === input ? keptKey : newIdempotencyKey();
  keep("sessionStorage", slotOf(organizationId), `${key}\n${input}`);
  return key;
}

/** Once the payer has seen an outcome, the same input again means another payment. */
export function forgetIntent(organizationId: string): void {
  keep("sessionStorage", slotOf(organizationId), null);
}

/** Posts with one Idempotency-Key per intended payment, across double clicks and reloads. */
export async function sendOnce<Reply>(
  organizationId: string,
  path: string,
  body: unknown,
): Promise<Reply> {
  const idempotencyKey = keyFor(organizationId, JSON.stringify([path, body]));
  try {
    const reply = await api<Reply>(path, { organizationId, body, idempotencyKey });
    forgetIntent(organizationId);
    return reply;
  } catch (error) {
    if (error instanceof ApiError && !INDEFINITE.includes(error.code)) forgetIntent(organizationId);
    throw error;
  }
}
