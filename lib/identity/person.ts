import type { Caller } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";

/** Whom a limit is counted against. */
export interface Person {
  id: string;
  email: string;
  /** They have proved their mailbox, or have no password and so were let in by the operator. */
  trusted: boolean;
}

/** The user who acts, or who made the pay link that does. Failing both, the first owner. */
export async function personBehind(
  db: Transaction,
  { actor, organizationId }: Caller,
): Promise<Person | null> {
  const userId =
    actor.type === "user" ? actor.id : actor.type === "pay_link" ? actor.createdBy : null;
  const [person] = await db.$queryRaw<Person[]>`
    SELECT id, email, email_verified_at IS NOT NULL OR password_hash IS NULL AS trusted
    FROM users WHERE id = coalesce(${userId}, (
      SELECT user_id FROM memberships WHERE organization_id = ${organizationId} AND role = 'owner'
      ORDER BY created_at, user_id LIMIT 1))`;
  return person ?? null;
}

/** Makes one person's requests take turns until the commit, in whichever organizations they are. */
export async function lockPerson(tx: Transaction, id: string): Promise<void> {
  await tx.$write`SELECT pg_advisory_xact_lock(hashtextextended(${id}, 0))`;
}

export const CONFIRM_TO_RAISE = "confirm your email address on your account page";
