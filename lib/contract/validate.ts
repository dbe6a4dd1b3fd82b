import type { z } from "zod";
import { invalidField, Refusal } from "@/lib/platform/errors";

const DEPTH_LIMIT = 20;

// Postgres stores neither a NUL nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function refuseUnstorable(value: unknown, path: string[] = []): void {
  const field = (): string => path.join(".") || "body";
  if (typeof value === "string" && UNSTORABLE.test(value)) {
    throw invalidField(field(), "Remove the NUL byte or broken character from this text.");
  }
  if (typeof value !== "object" || value === null) return;
  if (path.length > DEPTH_LIMIT) throw invalidField(path[0] ?? "body", "It is nested too deeply.");
  for (const [key, inner] of Object.entries(value)) {
    refuseUnstorable(key, path);
    refuseUnstorable(inner, [...path, key]);
  }
}

/** Refuses with every field that is wrong, and what to send instead. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): T {
  refuseUnstorable(value);
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const details: Record<string, string> = {};
  for (const { path, message } of result.error.issues)
    details[path.join(".") || "body"] ??= message;
  const problems = Object.entries(details).map(([field, problem]) => `${field}: ${problem}`);
  throw new Refusal("invalid_request", problems.join(" "), { details });
}
