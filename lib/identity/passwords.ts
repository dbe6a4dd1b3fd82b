import { hash, verify } from "@node-rs/argon2";

// Keyboards differ in how they compose an accented letter.
const normalize = (password: string): string => password.normalize("NFKC");

/** Argon2id, with the library's defaults: 19 MiB and two passes. */
export const hashPassword = (password: string): Promise<string> => hash(normalize(password));

/** Takes as long without a stored hash as with one, so that timing reveals no account. */
export async function matchesPassword(stored: string | null, typed: string): Promise<boolean> {
  if (stored) return verify(stored, normalize(typed));
  await hashPassword(typed);
  return false;
}
