import type { Context } from "@/lib/context";
import { encrypt, randomSecret, sha256 } from "@/lib/platform/secrets";

/** A link to one of our pages, sealed for the mail queue. */
export const sealedLink = ({ settings }: Context, path: string): string =>
  encrypt(settings.appUrl + path, settings.encryptionKey);

/** A link with a new secret, and the hash to keep. */
export function newMailedLink(ctx: Context, path: string): { hash: string; encryptedLink: string } {
  const token = randomSecret();
  return { hash: sha256(token), encryptedLink: sealedLink(ctx, `${path}?token=${token}`) };
}
