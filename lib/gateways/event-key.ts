import { sha256 } from "@/lib/platform/secrets";

const MAX_KEY_LENGTH = 150;

/** Readable where it can be, and short whatever the sender put in its parts. */
export function eventKey(...parts: (string | null)[]): string {
  const key = parts.filter((part) => part !== null).join(":");
  return key.length <= MAX_KEY_LENGTH ? key : sha256(key);
}
