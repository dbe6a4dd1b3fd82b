import type { Context } from "@/lib/context";
import { invalidField } from "@/lib/platform/errors";

/** A checkout in the seller's name must not send its payer on to a stranger's site. */
export function checkReturnUrl({ settings }: Context, url: string | undefined): string | undefined {
  if (url === undefined) return undefined;
  const { protocol, origin, username, password, href } = new URL(url);
  const isOurs = origin === settings.appUrl || settings.allowedOrigins.includes(origin);
  // A blob: address has the origin of the page that made it.
  if (isOurs && protocol.startsWith("http") && !username && !password) return href;
  throw invalidField(
    "returnUrl",
    "Send an address on one of the origins in ALLOWED_ORIGINS, or ask the operator to add yours.",
  );
}
