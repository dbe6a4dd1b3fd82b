import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";

/** Counted in Postgres, so that they hold across processes and restarts. */
const LIMITS = {
  // Generous, since a mobile network puts many people behind one address.
  visitor: { points: 60, minutes: 1, what: "requests from your network" },
  signIn: { points: 10, minutes: 15, what: "failed sign-ins for this email address" },
  reset: { points: 5, minutes: 60, what: "reset links for this email address" },
  inviter: { points: 50, minutes: 60, what: "invitations from you" },
  invitee: { points: 5, minutes: 60, what: "invitations to this email address" },
} as const;

type Limit = keyof typeof LIMITS;

/** The library speaks to a `pg` client. This gives it one over Prisma. */
function limiterFor({ db }: Context, limit: Limit): RateLimiterPostgres {
  const query = async ({ text, values }: { text: string; values: unknown[] }): Promise<unknown> => {
    const rows = await db.$queryRawUnsafe<{ expire: bigint }[]>(text, ...values);
    return { rows: rows.map((row) => ({ ...row, expire: Number(row.expire) })) };
  };
  return new RateLimiterPostgres({
    storeClient: { query },
    storeType: "client",
    tableName: "rate_limits",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: limit,
    points: LIMITS[limit].points,
    duration: LIMITS[limit].minutes * 60,
  });
}

/** Counts one attempt, and refuses it when it is one too many. */
export async function countAttempt(ctx: Context, limit: Limit, subject: string): Promise<void> {
  if (ctx.settings.rateLimitPerMinute === 0) return;
  try {
    await limiterFor(ctx, limit).consume(sha256(subject));
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const retryAfterSeconds = Math.max(1, Math.ceil(error.msBeforeNext / 1000));
    const minutes = Math.ceil(retryAfterSeconds / 60);
    const wait = minutes === 1 ? "a minute" : `${minutes} minutes`;
    throw new Refusal("rate_limited", `Too many ${LIMITS[limit].what}. Try again in ${wait}.`, {
      retryAfterSeconds,
    });
  }
}

export async function forgetAttempts(ctx: Context, limit: Limit, subject: string): Promise<void> {
  if (ctx.settings.rateLimitPerMinute > 0) await limiterFor(ctx, limit).delete(sha256(subject));
}

/** By the last forwarded address: the nearest proxy wrote it, and the visitor may have written the rest. */
export function countVisitor(ctx: Context, headers: Headers): Promise<void> {
  const address = headers.get("x-forwarded-for")?.split(",").at(-1)?.trim();
  return countAttempt(ctx, "visitor", address ?? "unknown");
}
