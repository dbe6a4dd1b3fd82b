import type { Context } from "@/lib/context";
import type { IssuedKey, KeyRequest, KeyView } from "@/lib/contract/operator/staff";
import { Prisma, type ServiceKey } from "@/lib/platform/db/generated/client";
import { lookup } from "@/lib/platform/db/lookup";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { randomSecret, sha256 } from "@/lib/platform/secrets";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";

const KEY_PREFIX = "nyota_key_";
const HINT_LENGTH = 4;

type KeyInUse = Pick<ServiceKey, "id" | "name" | "scope" | "lastUsedAt">;

const viewOf = ({ id, name, scope, hint, createdAt, lastUsedAt }: ServiceKey): KeyView => ({
  id,
  name,
  scope,
  hint,
  createdAt: createdAt.toISOString(),
  lastUsedAt: lastUsedAt?.toISOString() ?? null,
});

export async function createKey(ctx: Context, { name, scope }: KeyRequest): Promise<IssuedKey> {
  const key = KEY_PREFIX + randomSecret();
  const secret = { hash: sha256(key), hint: key.slice(-HINT_LENGTH) };
  const stored = await ctx.db.serviceKey.create({
    data: { id: newId("key"), name, scope, ...secret, createdAt: ctx.now() },
  });
  return { ...viewOf(stored), key };
}

export async function listKeys({ db }: Context): Promise<KeyView[]> {
  const keys = await db.serviceKey.findMany({
    where: { revokedAt: null },
    orderBy: { id: "desc" },
  });
  return keys.map(viewOf);
}

export async function revokeKey(ctx: Context, id: string): Promise<void> {
  const where = { id, revokedAt: null };
  const { count } = await ctx.db.serviceKey.updateMany({ where, data: { revokedAt: ctx.now() } });
  if (count === 0) throw new Refusal("not_found", "There is no such key. It may be revoked.");
}

const keyByHash = lookup<{ hash: string }, KeyInUse>(
  { hash: "text" },
  Prisma.sql`
    SELECT id, name, scope::text, last_used_at AS "lastUsedAt" FROM service_keys
    WHERE hash = wanted.hash AND revoked_at IS NULL`,
);

/** A key's use is written down once a minute at most. */
export async function authenticateKey(ctx: Context, secret: string): Promise<KeyInUse | null> {
  const key = await keyByHash(ctx.pool, { hash: sha256(secret) });
  if (!key) return null;
  const { id, lastUsedAt } = key;
  if (!lastUsedAt || lastUsedAt < addMs(ctx.now(), -MINUTE_MS)) {
    await ctx.db.serviceKey.updateMany({
      where: { id, lastUsedAt },
      data: { lastUsedAt: ctx.now() },
    });
  }
  return key;
}
