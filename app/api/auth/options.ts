import { cookies } from "next/headers";
import type { AuthOptions, CookieOption, User } from "next-auth";
import CredentialsProvider from "next-auth/providers/credentials";
import { asRefusal } from "@/lib/api/http/errors";
import type { Context } from "@/lib/context";
import { signInRequest } from "@/lib/contract/identity";
import { countVisitor } from "@/lib/identity/limits";
import { returnPath } from "@/lib/identity/return-path";
import {
  cookieName,
  openSession,
  readSession,
  sealSession,
  type Session,
  SESSION_SECONDS,
  usesHttps,
} from "@/lib/identity/session-cookie";
import { resumeSession, signOut } from "@/lib/identity/sessions";
import { signIn } from "@/lib/identity/sign-in";
import { KNOWN_BROWSER_SECONDS, knownBrowserCookie } from "@/lib/identity/sign-in-limits";

export function authOptions(ctx: Context, headers: Headers): AuthOptions {
  const { settings, log } = ctx;
  const cookie = (purpose: string): CookieOption => ({
    name: cookieName(settings, purpose),
    options: { httpOnly: true, sameSite: "lax", path: "/", secure: usesHttps(settings) },
  });

  async function authorize(credentials: unknown): Promise<User & Session> {
    try {
      await countVisitor(ctx, headers);
      const session = await signIn(ctx, credentials, headers);
      // The new cookie takes the place of any that this browser had.
      await signOut(ctx, await readSession(settings, headers));
      const known = knownBrowserCookie(ctx, signInRequest.parse(credentials).email);
      (await cookies()).set({
        ...known,
        ...cookie("browser").options,
        maxAge: KNOWN_BROWSER_SECONDS,
      });
      return { id: session.sub, ...session };
    } catch (error) {
      // next-auth hands the message of whatever is thrown to the browser.
      const { message, extras } = asRefusal(ctx, error);
      throw new Error(Object.values(extras.details ?? { message }).join(" "), { cause: error });
    }
  }

  return {
    secret: settings.sessionSecret,
    providers: [CredentialsProvider({ credentials: { email: {}, password: {} }, authorize })],
    pages: { signIn: "/sign-in", error: "/sign-in" },
    session: { strategy: "jwt", maxAge: SESSION_SECONDS },
    // Our own sealing lets the API read the cookie without loading next-auth.
    jwt: {
      encode: ({ token }) => sealSession(settings, token as Session),
      decode: ({ token }) => openSession(settings, token ?? ""),
    },
    cookies: {
      sessionToken: cookie("session"),
      csrfToken: cookie("csrf"),
      callbackUrl: cookie("callback"),
    },
    callbacks: {
      redirect: ({ url }) => settings.appUrl + returnPath(settings.appUrl, url),
      jwt: ({ token, user }) => ({ ...token, ...user }),
      async session({ session, token }) {
        const user = await resumeSession(ctx, token as Session);
        // Throwing is how next-auth is told to drop the cookie.
        if (!user) throw new Error("The session has ended.");
        return { ...session, user };
      },
    },
    logger: {
      error: (code, err) => log.warn({ code, err }, "next-auth refused a request"),
      warn: (code) => log.warn({ code }, "next-auth warned"),
    },
  };
}
