import { Secret, TOTP } from "otpauth";
import { sha256 } from "@/lib/platform/secrets";

const RECOVERY_CODES = 10;
/** Too many to guess, or to find from a stolen hash. */
const RECOVERY_BYTES = 10;

/** The time step that a code belongs to. One either side of now counts, for a clock that is out. */
export function stepOfCode(base32: string, token: string, now: Date): number | null {
  if (!/^\d{6}$/.test(token)) return null;
  const timestamp = now.getTime();
  const delta = TOTP.validate({ token, secret: Secret.fromBase32(base32), timestamp, window: 1 });
  return delta === null ? null : TOTP.counter({ timestamp }) + delta;
}

/** The alphabet has no 0, 1 or 8, so those are letters that were misread. */
export const recoveryHash = (code: string): string =>
  sha256(code.replaceAll("-", "").replaceAll("0", "O").replaceAll("1", "I").replaceAll("8", "B"));

export function newRecoveryCodes(): { recoveryCodes: string[]; recoveryHashes: string[] } {
  const recoveryCodes = Array.from({ length: RECOVERY_CODES }, () =>
    new Secret({ size: RECOVERY_BYTES }).base32.replace(/.{4}(?!$)/g, "$&-"),
  );
  return { recoveryCodes, recoveryHashes: recoveryCodes.map(recoveryHash) };
}
