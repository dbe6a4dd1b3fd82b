import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";

// Counted per process: it only sheds load. The limits that guard people are counted in Postgres.
const limiters = new Map<number, RateLimiterMemory>();

export async function limitRate({ settings }: Context, senderId: string): Promise<void> {
  const points = settings.rateLimitPerMinute;
  if (points === 0) return;
  const limiter = limiters.get(points) ?? new RateLimiterMemory({ points, duration: 60 });
  limiters.set(points, limiter);
  try {
    await limiter.consume(senderId);
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const retryAfterSeconds = Math.max(1, Math.ceil(error.msBeforeNext / 1000));
    const message = `Too many requests. Try again in ${retryAfterSeconds} seconds.`;
    throw new Refusal("rate_limited", message, { retryAfterSeconds });
  }
}
