import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import type { Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";
import type { RequestHeaders } from "@/lib/platform/headers";
import { sha256 } from "@/lib/platform/secrets";
import { clientAddress } from "./client-address";

const DAY = 24 * 60;

/** Counted in Postgres, so that they hold across processes and restarts. See docs/integrating/limits.md. */
const LIMITS = {
  // Generous, since a mobile network puts many people behind one address.
  visitor: { points: 60, minutes: 1, what: "requests from your network" },
  signIn: { points: 10, minutes: 15, what: "failed sign-ins for this email address" },
  signInFromAnywhere: { points: 100, minutes: 60, what: "failed sign-ins for this email address" },
  signedInFrom: { points: 1, minutes: 90 * DAY, what: "sign-ins" },
  signUp: { points: 60, minutes: 60, what: "new accounts from your network" },
  reset: { points: 5, minutes: 60, what: "reset links for this email address" },
  confirmation: { points: 5, minutes: DAY, what: "confirmation links for this email address" },
  emailChange: { points: 5, minutes: DAY, what: "changes of your address" },
  ownPassword: { points: 10, minutes: 15, what: "wrong passwords" },
  inviter: { points: 50, minutes: 60, what: "invitations from you" },
  invitee: { points: 5, minutes: 60, what: "invitations to this email address" },
  approach: { points: 25, minutes: DAY, what: "mails to this email address" },
  unprovedApproach: { points: 5, minutes: DAY, what: "mails to this email address" },
  noticesToStranger: { points: 3, minutes: DAY, what: "notices to this email address" },
  receiptsToStranger: { points: 10, minutes: DAY, what: "receipts to this email address" },
  savedNumbers: { points: 45, minutes: DAY, what: "M-Pesa numbers added for one day" },
  unprovedSavedNumbers: { points: 5, minutes: DAY, what: "M-Pesa numbers added for one day" },
  coupons: { points: 20, minutes: 60, what: "wrong coupon codes" },
  lookups: { points: 60, minutes: 1, what: "checks with the gateway" },
  organizations: { points: 50, minutes: DAY, what: "new organizations for one day" },
} as const;

type Limit = keyof typeof LIMITS;

/** A context, or one whose `db` is a transaction. */
type Counter = Pick<Context, "settings"> & { db: Transaction };

export const limitsAreOff = ({ settings }: Counter): boolean => settings.rateLimitPerMinute === 0;

/** The library speaks to a `pg` client. This gives it one over Prisma. */
function limiterFor({ db }: Counter, limit: Limit): RateLimiterPostgres {
  const query = async ({ text, values }: { text: string; values: unknown[] }): Promise<unknown> => {
    const rows = await db.$queryRawUnsafe<{ expire: bigint }[]>(text, ...values);
    const read = rows.map((row) => ({ ...row, expire: Number(row.expire) }));
    return { rows: read, rowCount: read.length };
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

export function tooMany(what: string, waitMs: number, otherwise = ""): Refusal {
  const retryAfterSeconds = Math.max(1, Math.ceil(waitMs / 1000));
  const minutes = Math.ceil(retryAfterSeconds / 60);
  const long = minutes > 90 ? `${Math.ceil(minutes / 60)} hours` : `${minutes} minutes`;
  const next = [`Try again in ${minutes === 1 ? "a minute" : long}`, otherwise].filter(Boolean);
  const message = `Too many ${what}. ${next.join(", or ")}.`;
  return new Refusal("rate_limited", message, { retryAfterSeconds });
}

/** Counts one attempt. Gives how long to wait if it is one too many, and else null. */
async function consume(ctx: Counter, limit: Limit, subject: string): Promise<number | null> {
  if (limitsAreOff(ctx)) return null;
  try {
    await limiterFor(ctx, limit).consume(sha256(subject));
    return null;
  } catch (error) {
    if (error instanceof RateLimiterRes) return error.msBeforeNext;
    throw error;
  }
}

/** Counts one attempt, and refuses it when it is one too many. */
export async function countAttempt(ctx: Counter, limit: Limit, subject: string): Promise<void> {
  const waitMs = await consume(ctx, limit, subject);
  if (waitMs !== null) throw tooMany(LIMITS[limit].what, waitMs);
}

/** Counts one attempt, for a caller that has something else to do when it is one too many. */
export async function isWithinLimit(ctx: Counter, limit: Limit, subject: string): Promise<boolean> {
  return (await consume(ctx, limit, subject)) === null;
}

/**
 * Limits wrong guesses at a secret: those for which `check` throws or gives nothing. Call it outside
 * any transaction, which a refusal would roll back together with the count.
 */
export async function limitGuesses<Found>(
  ctx: Context,
  limit: Limit,
  subject: string,
  check: () => Promise<Found>,
): Promise<Found> {
  // Counted before the check, so that guesses sent together cannot all slip under the limit.
  await countAttempt(ctx, limit, subject);
  const found = await check();
  // Only this one is given back, or a guesser who knows one answer could start afresh at will.
  if (found && !limitsAreOff(ctx)) await limiterFor(ctx, limit).reward(sha256(subject));
  return found;
}

/** Notes a subject for as long as the limit's span. */
export async function remember(ctx: Context, limit: Limit, subject: string): Promise<void> {
  if (limitsAreOff(ctx)) return;
  await limiterFor(ctx, limit).set(sha256(subject), 1, LIMITS[limit].minutes * 60);
}

export async function isRemembered(ctx: Context, limit: Limit, subject: string): Promise<boolean> {
  return !limitsAreOff(ctx) && (await limiterFor(ctx, limit).get(sha256(subject))) !== null;
}

export const countVisitor = (ctx: Context, headers: RequestHeaders): Promise<void> =>
  countAttempt(ctx, "visitor", clientAddress(headers));
