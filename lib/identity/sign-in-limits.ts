import { createHmac } from "node:crypto";
import type { Context } from "@/lib/context";
import { randomSecret, sameSecret } from "@/lib/platform/secrets";
import { clientAddress } from "./client-address";
import { isRemembered, limitGuesses, remember } from "./limits";
import { cookieName, readCookie } from "./session-cookie";

export const KNOWN_BROWSER_SECONDS = 365 * 24 * 60 * 60;

/** The account that is being guessed at, which need not exist. */
interface Target {
  email: string;
  passwordHash: string | null;
}

const signature = ({ settings }: Context, email: string, browser: string): string =>
  createHmac("sha256", settings.sessionSecret).update(`browser ${browser} ${email}`).digest("hex");

/** Marks a browser as one that has signed in to this account. It lets nobody in by itself. */
export function knownBrowserCookie(ctx: Context, email: string): { name: string; value: string } {
  const browser = randomSecret();
  const value = `${browser}.${signature(ctx, email, browser)}`;
  return { name: cookieName(ctx.settings, "browser"), value };
}

function knownBrowser(ctx: Context, headers: Headers, email: string): string | null {
  const value = readCookie(ctx.settings, headers, "browser");
  const [, browser, given] = /^([\w-]+)\.([\da-f]{64})$/.exec(value ?? "") ?? [];
  if (!browser || !given) return null;
  return sameSecret(given, signature(ctx, email, browser)) ? browser : null;
}

/**
 * Slows whoever guesses at a password, and not its owner: wrong ones are counted by where they came
 * from, and only places that have never signed in to the account share a count.
 */
export async function limitPasswordGuesses(
  ctx: Context,
  headers: Headers,
  { email, passwordHash }: Target,
  matches: () => Promise<boolean>,
): Promise<boolean> {
  // A new password starts every count afresh.
  const target = `${email} ${passwordHash}`;
  const browser = knownBrowser(ctx, headers, email);
  if (browser) return limitGuesses(ctx, "signIn", `${target} browser ${browser}`, matches);

  const network = clientAddress(headers);
  const place = `${email} ${network}`;
  const right = await limitGuesses(ctx, "signIn", `${target} ${network}`, async () =>
    (await isRemembered(ctx, "signedInFrom", place))
      ? matches()
      : limitGuesses(ctx, "signInFromAnywhere", target, matches),
  );
  if (right) await remember(ctx, "signedInFrom", place);
  return right;
}
