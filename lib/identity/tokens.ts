import type { Context } from "@/lib/context";
import type { TokenEventData } from "@/lib/contract/access-events";
import type { IssuedToken, Scope, TokenRequest, TokenView } from "@/lib/contract/identity";
import type { Transaction } from "@/lib/platform/db/client";
import type { ApiToken, Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { randomSecret, sha256 } from "@/lib/platform/secrets";
import { addDays } from "@/lib/pricing/calendar";
import { lockAccount } from "./account/lock";
import { announce } from "./announce";
import type { Principal } from "./authenticate";
import { listOrganizations, type Reach } from "./organizations";
import { can } from "./permissions";
import { asUser } from "./team";

/** Lets secret scanners, and people, recognize a token. */
const TOKEN_PREFIX = "nyota_";
const HINT_LENGTH = 4;

type Holder = { id: string; email: string };

function viewOf(token: ApiToken, now: Date): TokenView {
  const { id, name, hint, organizationId, scope, createdAt, expiresAt } = token;
  return {
    id,
    name,
    hint,
    organizationId,
    scope: scope as Scope,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    expired: expiresAt !== null && expiresAt <= now,
  };
}

/** Writes no event and sends no mail. A user's own request goes through `createToken`, which does. */
export async function issueToken(
  ctx: { db: Transaction; now(): Date },
  user: Reach,
  { name, organizationId, scope = "all", expiresInDays }: TokenRequest,
): Promise<IssuedToken> {
  const token = TOKEN_PREFIX + randomSecret();
  const now = ctx.now();
  const stored = await ctx.db.apiToken.create({
    data: {
      id: newId("tok"),
      userId: user.id,
      name,
      organizationId,
      scope,
      proof: user.proved ? "proved" : "awaited",
      hash: sha256(token),
      hint: token.slice(-HINT_LENGTH),
      createdAt: now,
      expiresAt: expiresInDays ? addDays(now, expiresInDays) : null,
    },
  });
  return { ...viewOf(stored, now), token };
}

/** Without the token's name, which one client of an accountant should not learn from another. */
const eventData = (user: Holder, token: TokenView): TokenEventData => ({
  id: token.id,
  userId: user.id,
  email: user.email,
  scope: token.scope,
  allOrganizations: token.organizationId === null,
  expiresAt: token.expiresAt,
});

export function createToken(
  ctx: Context,
  sender: Principal,
  request: TokenRequest,
): Promise<IssuedToken> {
  return ctx.db.$transaction(async (tx) => {
    const user = await lockAccount(tx, sender);
    const proved = user.emailVerifiedAt !== null;
    const reach = { id: user.id, proved, onlyOrganizationId: request.organizationId };
    const organizations = await listOrganizations(tx, reach);
    if (request.organizationId && organizations.length === 0) {
      throw new Refusal("forbidden", "You are not a member of that organization. Check its id.");
    }
    const token = await issueToken({ ...ctx, db: tx }, reach, request);
    const data = eventData(user, token);
    const alert = { about: "token_created", scope: token.scope } as const;
    for (const { id, role } of organizations) {
      const canSpend = token.scope !== "billing:read" && can(role, "billing:pay");
      await announce(ctx, tx, asUser(user, id), { type: "token.created", data }, canSpend && alert);
    }
    return token;
  });
}

/** Whoever has not proved the mailbox can neither see nor revoke the tokens of someone who has. */
const visibleTo = ({ id, proved }: Reach): Prisma.ApiTokenWhereInput => ({
  userId: id,
  revokedAt: null,
  ...(!proved && { proof: { not: "proved" } }),
});

export async function listTokens(ctx: Context, user: Reach): Promise<TokenView[]> {
  const tokens = await ctx.db.apiToken.findMany({
    where: visibleTo(user),
    orderBy: { id: "desc" },
  });
  return tokens.map((token) => viewOf(token, ctx.now()));
}

/** Gives how many there were. */
export async function revokeTokens(
  ctx: Context,
  tx: Transaction,
  user: Holder,
  where: Prisma.ApiTokenWhereInput,
): Promise<number> {
  const revoked = await tx.apiToken.updateManyAndReturn({
    where: { ...where, userId: user.id, revokedAt: null },
    data: { revokedAt: ctx.now() },
  });
  for (const token of revoked) {
    const data = eventData(user, viewOf(token, ctx.now()));
    const proved = token.proof === "proved";
    const reach = { id: user.id, proved, onlyOrganizationId: token.organizationId };
    for (const { id } of await listOrganizations(tx, reach)) {
      await announce(ctx, tx, asUser(user, id), { type: "token.revoked", data });
    }
  }
  return revoked.length;
}

export async function revokeToken(ctx: Context, sender: Principal, id: string): Promise<void> {
  const where = { ...visibleTo(sender), id };
  if (await ctx.db.$transaction((tx) => revokeTokens(ctx, tx, sender, where))) return;
  throw new Refusal("not_found", "You have no such token. It may already be revoked.");
}
