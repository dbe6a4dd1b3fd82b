import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Caller, Context } from "@/lib/context";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { decrypt, encrypt, sha256 } from "@/lib/platform/secrets";
import { addMs } from "@/lib/pricing/calendar";
import type { JsonReply } from "./errors";

export const KEY_LENGTH_LIMIT = 255;
/** Beyond the gateway's time limit. A holder that is silent for longer has died. */
const HOLD_MARGIN_MS = 10_000;
const LONGEST_POLL_MS = 500;

type Claim = NonNullable<Caller["claim"]>;

export interface IdempotentCall {
  /** Whose key it is. */
  owner: string;
  key: string;
  /** The route and its input, as validated: two spellings of one request are the same request. */
  input: unknown;
  /** Its reply is stored encrypted. */
  secret?: boolean;
  /** Refusals come back as replies; it throws only for a fault. */
  run(claim: Claim): Promise<JsonReply>;
  /** For a first try that had its effect and died before answering. */
  recover(reference: string | null): Promise<JsonReply>;
}

const sortKeys = (_key: string, value: unknown): unknown =>
  value && typeof value === "object" && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Runs a request once per key. A repeat, even a concurrent one, gets the first answer. */
export async function once(ctx: Context, call: IdempotentCall): Promise<JsonReply> {
  if (call.key.length > KEY_LENGTH_LIMIT) {
    throw invalidField(
      "Idempotency-Key",
      `Use at most ${KEY_LENGTH_LIMIT} characters; a UUID will do.`,
    );
  }
  const keys = ctx.db.idempotencyKey;
  const claim = { id: `${call.owner}:${call.key}`, holder: randomUUID() };
  const fingerprint = sha256(JSON.stringify(call.input, sortKeys));

  for (let pollMs = 20; ; pollMs = Math.min(2 * pollMs, LONGEST_POLL_MS)) {
    const heldUntil = addMs(ctx.now(), ctx.settings.gatewayTimeoutMs + HOLD_MARGIN_MS);
    const data = { ...claim, fingerprint, heldUntil, createdAt: ctx.now() };
    if ((await keys.createMany({ data, skipDuplicates: true })).count === 1) {
      return runHolding(ctx, call, claim);
    }
    const first = await keys.findUnique({ where: { id: claim.id } });
    if (!first) continue;
    if (first.fingerprint !== fingerprint) {
      throw new Refusal(
        "idempotency_key_reused",
        "This Idempotency-Key was used for a different request. Send a new key.",
      );
    }
    const { status, encryptedBody } = first;
    const body = encryptedBody ? decrypt(encryptedBody, ctx.settings.encryptionKey) : first.body;
    if (status !== null && body !== null) {
      return { status, body, headers: { "idempotent-replayed": "true" } };
    }
    if (first.heldUntil > ctx.now()) await sleep(pollMs);
    else if (first.committed) return call.recover(first.reference);
    else await keys.deleteMany({ where: { id: first.id, holder: first.holder, committed: false } });
  }
}

async function runHolding(ctx: Context, call: IdempotentCall, claim: Claim): Promise<JsonReply> {
  const keys = ctx.db.idempotencyKey;
  let reply: JsonReply;
  try {
    reply = await call.run(claim);
  } catch (fault) {
    // A retry need not wait out the hold. If this fails too, the hold runs out by itself.
    await keys.updateMany({ where: claim, data: { heldUntil: ctx.now() } }).catch(() => undefined);
    throw fault;
  }
  const { status, body } = reply;
  const stored = await keys.updateMany({
    where: { ...claim, committed: true },
    data: call.secret
      ? { status, encryptedBody: encrypt(body, ctx.settings.encryptionKey) }
      : { status, body },
  });
  // A request that was refused before it changed anything leaves its key free.
  if (stored.count === 0) await keys.deleteMany({ where: claim });
  return reply;
}
