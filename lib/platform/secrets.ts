import {
  createCipheriv,
  createDecipheriv,
  createHash,
  randomBytes,
  timingSafeEqual,
} from "node:crypto";

const IV_BYTES = 12;
const TAG_BYTES = 16;
const FORMAT = "v1.";

const keyFrom = (secret: string): Buffer => createHash("sha256").update(secret).digest();

/**
 * AES-256-GCM, for values that must be read back, such as a card's token. Keep the result in
 * a column or a job's field whose name starts with `encrypted`, where `admin rotate-key` finds it.
 */
export function encrypt(plain: string, secret: string): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv("aes-256-gcm", keyFrom(secret), iv);
  const body = Buffer.concat([cipher.update(plain, "utf8"), cipher.final()]);
  return FORMAT + Buffer.concat([iv, cipher.getAuthTag(), body]).toString("base64url");
}

export function decrypt(sealed: string, secret: string): string {
  const bytes = Buffer.from(sealed.slice(FORMAT.length), "base64url");
  const decipher = createDecipheriv("aes-256-gcm", keyFrom(secret), bytes.subarray(0, IV_BYTES), {
    authTagLength: TAG_BYTES,
  });
  decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
  const body = bytes.subarray(IV_BYTES + TAG_BYTES);
  return Buffer.concat([decipher.update(body), decipher.final()]).toString("utf8");
}

/** Null when none of the keys opens it, or it has been tampered with. */
export function decryptWithAny(sealed: string, secrets: readonly (string | null)[]): string | null {
  for (const secret of secrets) {
    try {
      if (secret !== null) return decrypt(sealed, secret);
    } catch {
      // Not this key.
    }
  }
  return null;
}

/** For values that are only ever compared, such as an API token. Not for passwords. */
export const sha256 = (value: string | Uint8Array): string =>
  createHash("sha256").update(value).digest("hex");

/** Hexadecimal, so that a double click selects all of it and no mail client cuts a link short. */
export const randomSecret = (): string => randomBytes(24).toString("hex");

/** Takes as long wherever they differ, so that timing gives no part of a secret away. */
export const sameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
