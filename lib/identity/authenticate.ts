import type { Context } from "@/lib/context";
import { Prisma } from "@/lib/platform/db/generated/client";
import type { Role } from "@/lib/platform/db/generated/enums";
import { readRows } from "@/lib/platform/db/read";
import { sha256 } from "@/lib/platform/secrets";
import { verifyIdentity } from "./identity-provider";
import { readSession } from "./session-cookie";

export interface Principal {
  id: string;
  email: string;
  /** Whether the user has proved that the mailbox is theirs. */
  emailVerified: boolean;
  /** In the organization that was asked about; null for an outsider. */
  role: Role | null;
}

/** Who sent a request, by its bearer token or else its cookie, in one query. */
export async function authenticate(
  ctx: Context,
  headers: Headers,
  organizationId: string | null,
): Promise<Principal | null> {
  const isSender = await senderCondition(ctx, headers);
  if (!isSender) return null;
  const [principal] = await readRows<Principal>(
    ctx.pool,
    Prisma.sql`
    SELECT u.id, u.email, u.email_verified_at IS NOT NULL AS "emailVerified", m.role::text
    FROM users u
    LEFT JOIN memberships m ON m.user_id = u.id AND m.organization_id = ${organizationId}
    WHERE u.disabled_at IS NULL AND ${isSender}`,
  );
  return principal ?? null;
}

/** What picks the sender out of `users u`, or null if the request names nobody. */
async function senderCondition(ctx: Context, headers: Headers): Promise<Prisma.Sql | null> {
  const authorization = headers.get("authorization");
  // The cross-site check lets any request with this header through, so it must not reach the cookie.
  if (authorization === null) return byCookie(ctx, headers);
  const token = /^bearer\s+(\S+)$/i.exec(authorization)?.[1];
  if (!token) return null;
  return token.includes(".") ? byIdentityProvider(ctx, token) : byApiToken(ctx, token);
}

function byApiToken(ctx: Context, token: string): Prisma.Sql {
  return Prisma.sql`u.id = (
    SELECT user_id FROM api_tokens WHERE hash = ${sha256(token)} AND revoked_at IS NULL
      AND (expires_at IS NULL OR expires_at > ${ctx.now()}))`;
}

async function byIdentityProvider(ctx: Context, jwt: string): Promise<Prisma.Sql | null> {
  const identity = await verifyIdentity(ctx, jwt);
  if (!identity) return null;
  return Prisma.sql`u.id = (
    SELECT user_id FROM external_identities
    WHERE issuer = ${identity.issuer} AND subject = ${identity.subject})`;
}

async function byCookie(ctx: Context, headers: Headers): Promise<Prisma.Sql | null> {
  const session = await readSession(ctx.settings, headers);
  if (!session) return null;
  return Prisma.sql`u.id = ${session.sub} AND u.session_version = ${session.sessionVersion}`;
}
