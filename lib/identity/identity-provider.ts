import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from "jose";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";

const ALGORITHMS = ["ES256", "RS256"];
const CLOCK_TOLERANCE_SECONDS = 5;

// Each set caches its keys, and fetches them again when a token names a new one.
const keySets = new Map<string, JWTVerifyGetKey>();

function keysAt({ log }: Context, url: string): JWTVerifyGetKey {
  const keys = keySets.get(url) ?? createRemoteJWKSet(new URL(url));
  keySets.set(url, keys);
  return async (header, token) => {
    try {
      return await keys(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey) throw error;
      if (error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      // The token may well be good, and a 401 would make its holder throw it away.
      log.warn({ err: error }, "the identity provider's keys could not be read");
      throw new Refusal(
        "service_unavailable",
        "The identity provider's keys could not be read. Try again shortly.",
        { retryAfterSeconds: 5 },
      );
    }
  };
}

/** Whom the platform's identity provider vouches for, if it is set up and signed this token. */
export async function verifyIdentity(
  ctx: Context,
  jwt: string,
): Promise<{ issuer: string; subject: string } | null> {
  if (!ctx.settings.identityProvider) return null;
  const { jwksUrl, issuer, audience } = ctx.settings.identityProvider;
  try {
    const { payload } = await jwtVerify(jwt, keysAt(ctx, jwksUrl), {
      algorithms: ALGORITHMS,
      issuer,
      audience,
      requiredClaims: ["exp", "sub"],
      currentDate: ctx.now(),
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    });
    const subject = payload.sub;
    return typeof subject === "string" && !subject.includes("\0") ? { issuer, subject } : null;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    return null;
  }
}
