import { hkdfSync } from "node:crypto";
import { EncryptJWT, errors, jwtDecrypt } from "jose";
import type { RequestHeaders } from "@/lib/platform/headers";
import { sha256 } from "@/lib/platform/secrets";
import type { Settings } from "@/lib/platform/settings";

export const SESSION_DAYS = 30;
export const SESSION_SECONDS = SESSION_DAYS * 24 * 60 * 60;

/** What a signed-in browser holds: its user's id and its session's. It counts while that row lasts. */
export type Session = { sub: string; sid: string };

/** The first release sealed a version in place of `sid`. A migration made a session for each. */
type Sealed = { sub: string; sid?: string; sessionVersion?: number };

export const usesHttps = ({ appUrl }: Settings): boolean => appUrl.startsWith("https://");

/** Browsers share cookies among the ports of a host, so each instance has names of its own. */
export function cookieName(settings: Settings, purpose: string): string {
  const instance = sha256(settings.appUrl).slice(0, 8);
  return `${usesHttps(settings) ? "__Host-" : ""}nyota-${instance}.${purpose}`;
}

export function readCookie(
  settings: Settings,
  headers: RequestHeaders,
  purpose: string,
): string | undefined {
  const start = `${cookieName(settings, purpose)}=`;
  const cookies = headers.get("cookie")?.split(/[;,]\s*/);
  return cookies?.find((cookie) => cookie.startsWith(start))?.slice(start.length);
}

const keyOf = ({ sessionSecret }: Settings): Uint8Array =>
  new Uint8Array(hkdfSync("sha256", sessionSecret, "", "session cookie", 32));

export function sealSession(settings: Settings, session: Session): Promise<string> {
  return new EncryptJWT({ sub: session.sub, sid: session.sid })
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .setExpirationTime(`${SESSION_SECONDS}s`)
    .encrypt(keyOf(settings));
}

export async function openSession(settings: Settings, sealed: string): Promise<Session | null> {
  try {
    const { payload } = await jwtDecrypt<Sealed>(sealed, keyOf(settings), {
      keyManagementAlgorithms: ["dir"],
      contentEncryptionAlgorithms: ["A256GCM"],
    });
    const { sub, sid, sessionVersion } = payload;
    return { sub, sid: sid ?? `ses_${sub}_${sessionVersion}` };
  } catch (error) {
    if (error instanceof errors.JOSEError) return null;
    throw error;
  }
}

export async function readSession(
  settings: Settings,
  headers: RequestHeaders,
): Promise<Session | null> {
  const sealed = readCookie(settings, headers, "session");
  return sealed ? openSession(settings, sealed) : null;
}
