import type { Context } from "@/lib/context";
import type { Scope } from "@/lib/contract/identity";
import { Prisma } from "@/lib/platform/db/generated/client";
import type { Role } from "@/lib/platform/db/generated/enums";
import { readRows } from "@/lib/platform/db/read";
import { sha256 } from "@/lib/platform/secrets";
import { verifyIdentity } from "./identity-provider";
import { readSession } from "./session-cookie";
import { idleLimit } from "./sessions";

/** A user, and what the cookie or token that they sent allows. */
export interface Principal {
  id: string;
  email: string;
  /** Whether the user has proved that the mailbox is theirs. */
  emailVerified: boolean;
  /** Whether the sender is known to hold the mailbox, or has the operator's word for it. */
  proved: boolean;
  sessionId: string | null;
  tokenId: string | null;
  scope: Scope;
  /** The one organization that the token is for. */
  onlyOrganizationId: string | null;
  /** In the organization that was asked about, else the token's own; null for an outsider. */
  role: Role | null;
}

/** Who sent a request, by its bearer token or else its cookie, in one query. */
export async function authenticate(
  ctx: Context,
  headers: Headers,
  organizationId: string | null,
): Promise<Principal | null> {
  const credential = await findCredential(ctx, headers);
  if (!credential) return null;
  const [principal] = await readRows<Principal>(
    ctx.pool,
    Prisma.sql`
    SELECT u.id, u.email, u.email_verified_at IS NOT NULL AS "emailVerified", c.proved, c.scope,
      c.session_id AS "sessionId", c.token_id AS "tokenId",
      c.organization_id AS "onlyOrganizationId", m.role::text
    FROM (${credential}) c (user_id, proved, session_id, token_id, scope, organization_id)
    JOIN users u ON u.id = c.user_id AND u.disabled_at IS NULL
    LEFT JOIN memberships m ON m.user_id = u.id
      AND m.organization_id = coalesce(${organizationId}, c.organization_id)
      AND m.organization_id = coalesce(c.organization_id, m.organization_id)
      AND (c.proved OR NOT m.needs_proof)`,
  );
  return principal ?? null;
}

/** A query for the columns of `c` above, or null if the request names nobody. */
async function findCredential(ctx: Context, headers: Headers): Promise<Prisma.Sql | null> {
  const authorization = headers.get("authorization");
  // The cross-site check lets any request with this header through, so it must not reach the cookie.
  if (authorization === null) return byCookie(ctx, headers);
  const token = /^bearer\s+(\S+)$/i.exec(authorization)?.[1];
  if (!token) return null;
  return token.includes(".") ? byIdentityProvider(ctx, token) : byApiToken(ctx, token);
}

function byApiToken(ctx: Context, token: string): Prisma.Sql {
  return Prisma.sql`
    SELECT user_id, proof = 'proved', NULL::text, id, scope, organization_id FROM api_tokens
    WHERE hash = ${sha256(token)} AND revoked_at IS NULL
      AND (expires_at IS NULL OR expires_at > ${ctx.now()})`;
}

/** Only the operator links a subject, and so vouches for it. */
async function byIdentityProvider(ctx: Context, jwt: string): Promise<Prisma.Sql | null> {
  const identity = await verifyIdentity(ctx, jwt);
  if (!identity) return null;
  return Prisma.sql`
    SELECT user_id, true, NULL::text, NULL::text, 'all'::text, NULL::text FROM external_identities
    WHERE issuer = ${identity.issuer} AND subject = ${identity.subject}`;
}

/** A reset ends every session, so those of a proved user all belong to the mailbox's holder. */
async function byCookie(ctx: Context, headers: Headers): Promise<Prisma.Sql | null> {
  const session = await readSession(ctx.settings, headers);
  if (!session) return null;
  return Prisma.sql`
    SELECT user_id, email_verified_at IS NOT NULL, s.id, NULL::text, 'all'::text, NULL::text
    FROM sessions s JOIN users ON users.id = user_id
    WHERE s.id = ${session.sid} AND last_seen_at > ${idleLimit(ctx)}`;
}
