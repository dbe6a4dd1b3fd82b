import type { Context } from "@/lib/context";
import type { IssuedToken, TokenView } from "@/lib/contract/identity";
import type { Transaction } from "@/lib/platform/db/client";
import type { ApiToken } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { sha256 } from "@/lib/platform/secrets";
import { addDays } from "@/lib/pricing/calendar";
import { randomSecret } from "./random-secret";

/** Lets secret scanners, and people, recognize a token. */
const TOKEN_PREFIX = "nyota_";
const HINT_LENGTH = 4;

function viewOf({ id, name, hint, createdAt, expiresAt }: ApiToken, now: Date): TokenView {
  return {
    id,
    name,
    hint,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    expired: expiresAt !== null && expiresAt <= now,
  };
}

export async function issueToken(
  ctx: { db: Transaction; now(): Date },
  userId: string,
  name: string,
  expiresInDays?: number,
): Promise<IssuedToken> {
  const token = TOKEN_PREFIX + randomSecret();
  const now = ctx.now();
  const stored = await ctx.db.apiToken.create({
    data: {
      id: newId("tok"),
      userId,
      name,
      hash: sha256(token),
      hint: token.slice(-HINT_LENGTH),
      createdAt: now,
      expiresAt: expiresInDays ? addDays(now, expiresInDays) : null,
    },
  });
  return { ...viewOf(stored, now), token };
}

export async function listTokens(ctx: Context, userId: string): Promise<TokenView[]> {
  const tokens = await ctx.db.apiToken.findMany({
    where: { userId, revokedAt: null },
    orderBy: { id: "desc" },
  });
  return tokens.map((token) => viewOf(token, ctx.now()));
}

export async function revokeToken(ctx: Context, userId: string, id: string): Promise<void> {
  const { count } = await ctx.db.apiToken.updateMany({
    where: { id, userId, revokedAt: null },
    data: { revokedAt: ctx.now() },
  });
  if (count === 0) {
    throw new Refusal("not_found", "You have no such token. It may already be revoked.");
  }
}
