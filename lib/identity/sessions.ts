import Bowser from "bowser";
import type { Context } from "@/lib/context";
import type { SessionView, UserView } from "@/lib/contract/identity";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { addDays, addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { type Session, SESSION_DAYS } from "./session-cookie";

const LAST_SEEN_STEP_MS = 10 * MINUTE_MS;

export type SignedInUser = UserView & { emailVerified: boolean };
type Holder = { id: string; sessionId: string | null };

/** A session that was last seen before this has ended. */
export const idleLimit = (ctx: Context): Date => addDays(ctx.now(), -SESSION_DAYS);

/** "Chrome on Android". The header itself is not kept. */
function describeBrowser(headers: Headers): string {
  const { browser, os } = Bowser.parse(headers.get("user-agent")?.slice(0, 300) || "unknown");
  // For a browser that it does not know, the library gives back a piece of the header.
  const name = Object.values(Bowser.BROWSER_MAP).find((known) => known === browser.name);
  return [name ?? "Unknown browser", os.name].filter(Boolean).join(" on ");
}

/** Null if the password was changed, or the user disabled, while it was being checked. */
export async function startSession(
  ctx: Context,
  user: { id: string; passwordHash: string | null },
  headers: Headers,
): Promise<Session | null> {
  const sid = newId("ses");
  const started = await ctx.db.$executeRaw`
    INSERT INTO sessions (id, user_id, browser, created_at, last_seen_at)
    SELECT ${sid}, id, ${describeBrowser(headers)}, ${ctx.now()}, ${ctx.now()} FROM users
    WHERE id = ${user.id} AND password_hash = ${user.passwordHash} AND disabled_at IS NULL
    FOR SHARE`;
  return started ? { sub: user.id, sid } : null;
}

/** Whose session it is, or null once it has ended. Notes that it was seen. */
export async function resumeSession(ctx: Context, { sid }: Session): Promise<SignedInUser | null> {
  const [user] = await ctx.db.$queryRaw<SignedInUser[]>`
    WITH seen AS (
      UPDATE sessions SET last_seen_at = ${ctx.now()}
      WHERE id = ${sid} AND last_seen_at > ${idleLimit(ctx)}
        AND last_seen_at < ${addMs(ctx.now(), -LAST_SEEN_STEP_MS)}
    )
    SELECT u.id, u.email, u.name, u.email_verified_at IS NOT NULL AS "emailVerified"
    FROM sessions s JOIN users u ON u.id = s.user_id AND u.disabled_at IS NULL
    WHERE s.id = ${sid} AND s.last_seen_at > ${idleLimit(ctx)}`;
  return user ?? null;
}

export async function listSessions(ctx: Context, user: Holder): Promise<SessionView[]> {
  const sessions = await ctx.db.session.findMany({
    where: { userId: user.id, lastSeenAt: { gt: idleLimit(ctx) } },
    orderBy: [{ lastSeenAt: "desc" }, { id: "desc" }],
  });
  return sessions.map(({ id, browser, createdAt, lastSeenAt }) => ({
    id,
    browser,
    current: id === user.sessionId,
    createdAt: createdAt.toISOString(),
    lastSeenAt: lastSeenAt.toISOString(),
  }));
}

export async function signOut(ctx: Context, session: Session | null): Promise<void> {
  if (session) await ctx.db.session.deleteMany({ where: { id: session.sid } });
}

export async function endSession(ctx: Context, user: Holder, id: string): Promise<void> {
  const { count } = await ctx.db.session.deleteMany({ where: { id, userId: user.id } });
  if (count === 0) throw new Refusal("not_found", "That browser is not signed in any more.");
}

export async function endOtherSessions(
  db: Pick<Context["db"], "session">,
  { id, sessionId }: Holder,
): Promise<void> {
  await db.session.deleteMany({ where: { userId: id, id: { not: sessionId ?? "" } } });
}
