import type { Context } from "@/lib/context";
import { signInRequest, type UserView } from "@/lib/contract/identity";
import { validate } from "@/lib/contract/validate";
import { Refusal } from "@/lib/platform/errors";
import { matchesPassword } from "./passwords";
import type { Session } from "./session-cookie";
import { limitPasswordGuesses } from "./sign-in-limits";

/** An unknown address, an account without a password and a wrong password get the same answer. */
export async function signIn(
  ctx: Context,
  credentials: unknown,
  headers = new Headers(),
): Promise<Session> {
  const { email, password } = validate(signInRequest, credentials);
  const user = await ctx.db.user.findUnique({ where: { email } });
  const passwordHash = user?.passwordHash ?? null;
  const matches = await limitPasswordGuesses(ctx, headers, { email, passwordHash }, () =>
    matchesPassword(passwordHash, password),
  );
  if (!user || !matches) {
    throw new Refusal(
      "unauthorized",
      "That email and password do not match. Try again, or reset your password.",
    );
  }
  return { sub: user.id, sessionVersion: user.sessionVersion };
}

/** Null once a password reset has ended the session. */
export function userOfSession(ctx: Context, session: Session): Promise<UserView | null> {
  return ctx.db.user.findUnique({
    where: { id: session.sub, sessionVersion: session.sessionVersion },
    select: { id: true, email: true, name: true },
  });
}
