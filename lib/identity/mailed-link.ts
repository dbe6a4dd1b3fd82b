import type { Context } from "@/lib/context";
import { encrypt, sha256 } from "@/lib/platform/secrets";
import { randomSecret } from "./random-secret";

/** A link with a new secret: the hash to keep, and the link itself sealed for the mail queue. */
export function newMailedLink(
  { settings }: Context,
  path: string,
): { hash: string; encryptedLink: string } {
  const token = randomSecret();
  const link = `${settings.appUrl}${path}?token=${token}`;
  return { hash: sha256(token), encryptedLink: encrypt(link, settings.encryptionKey) };
}
