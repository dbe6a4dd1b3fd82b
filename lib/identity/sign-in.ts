import type { Context } from "@/lib/context";
import { signInRequest } from "@/lib/contract/identity";
import { validate } from "@/lib/contract/validate";
import { Refusal } from "@/lib/platform/errors";
import { matchesPassword } from "./passwords";
import type { Session } from "./session-cookie";
import { startSession } from "./sessions";
import { limitPasswordGuesses } from "./sign-in-limits";

const mismatch = (): Refusal =>
  new Refusal(
    "unauthorized",
    "That email and password do not match. Try again, or reset your password.",
  );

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
  if (!user || !matches) throw mismatch();
  const session = await startSession(ctx, user, headers);
  if (session) return session;
  if (!user.disabledAt) throw mismatch();
  throw new Refusal("forbidden", `This account is disabled. Contact ${ctx.settings.seller.name}.`);
}
