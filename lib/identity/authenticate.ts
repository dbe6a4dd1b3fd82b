import type { Context } from "@/lib/context";
import type { Scope } from "@/lib/contract/identity";
import { Prisma } from "@/lib/platform/db/generated/client";
import type { Role } from "@/lib/platform/db/generated/enums";
import { type Lookup, lookup } from "@/lib/platform/db/lookup";
import { bearerToken, type RequestHeaders } from "@/lib/platform/headers";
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

interface Wanted {
  /** A token's hash, a session's id, or a provider's subject. */
  credential: string;
  issuer?: string;
  /** The credential counts only if its own time is later. */
  after?: Date;
  organization: string | null;
}

/** `credential` selects the columns of `c`. */
const principalBy = (credential: Prisma.Sql): Lookup<Wanted, Principal> =>
  lookup<Wanted, Principal>(
    { credential: "text", issuer: "text", after: "timestamptz", organization: "text" },
    Prisma.sql`
    SELECT u.id, u.email, u.email_verified_at IS NOT NULL AS "emailVerified", c.proved, c.scope,
      c.session_id AS "sessionId", c.token_id AS "tokenId",
      c.organization_id AS "onlyOrganizationId", m.role::text
    FROM (${credential}) c (user_id, proved, session_id, token_id, scope, organization_id)
    JOIN users u ON u.id = c.user_id AND u.disabled_at IS NULL
    LEFT JOIN memberships m ON m.user_id = u.id
      AND m.organization_id = coalesce(wanted.organization, c.organization_id)
      AND m.organization_id = coalesce(c.organization_id, m.organization_id)
      AND (c.proved OR NOT m.needs_proof)`,
  );

const byApiToken = principalBy(Prisma.sql`
  SELECT user_id, proof = 'proved', NULL::text, id, scope, organization_id FROM api_tokens
  WHERE hash = wanted.credential AND revoked_at IS NULL
    AND (expires_at IS NULL OR expires_at > wanted.after)`);

/** Only the operator links a subject, and so vouches for it. */
const byIdentityProvider = principalBy(Prisma.sql`
  SELECT user_id, true, NULL::text, NULL::text, 'all'::text, NULL::text FROM external_identities
  WHERE issuer = wanted.issuer AND subject = wanted.credential`);

/** A reset ends every session, so those of a proved user all belong to the mailbox's holder. */
const byCookie = principalBy(Prisma.sql`
  SELECT user_id, email_verified_at IS NOT NULL, s.id, NULL::text, 'all'::text, NULL::text
  FROM sessions s JOIN users ON users.id = user_id
  WHERE s.id = wanted.credential AND last_seen_at > wanted.after`);

/** Who sent a request, by its bearer token or else its cookie, in one query. */
export async function authenticate(
  ctx: Context,
  headers: RequestHeaders,
  organization: string | null,
): Promise<Principal | null> {
  const find = async (
    by: Lookup<Wanted, Principal>,
    wanted: Omit<Wanted, "organization">,
  ): Promise<Principal | null> => (await by(ctx.pool, { organization, ...wanted })) ?? null;

  // The cross-site check lets any request with that header through, so it must not reach the cookie.
  if (!headers.has("authorization")) {
    const session = await readSession(ctx.settings, headers);
    return session && find(byCookie, { credential: session.sid, after: idleLimit(ctx) });
  }
  const token = bearerToken(headers);
  if (!token) return null;
  if (!token.includes("."))
    return find(byApiToken, { credential: sha256(token), after: ctx.now() });
  const identity = await verifyIdentity(ctx, token);
  return (
    identity && find(byIdentityProvider, { credential: identity.subject, issuer: identity.issuer })
  );
}
