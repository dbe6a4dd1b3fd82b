import type { Caller, Context } from "@/lib/context";
import { invalidField } from "@/lib/platform/errors";
import { addMs, DAY_MS, msBetween } from "@/lib/pricing/calendar";
import { countAttempt, limitsAreOff, tooMany } from "./limits";
import { whatIsStopped } from "./mail-stops";
import { CONFIRM_TO_RAISE, lockPerson, personBehind } from "./person";

/** An accountant may name a director and a clerk at each of twenty firms. */
const ADDRESSES_A_DAY = { trusted: 45, unproved: 5 };

/**
 * Limits how many new addresses a user can have us mail in a day. An address stops counting once
 * its owner joins one of the user's teams. `field` is where the request named them.
 */
export async function countApproaches(
  ctx: Context,
  caller: Caller,
  field: string,
  emails: string[],
): Promise<void> {
  const { actor, organizationId } = caller;
  for (const email of emails) {
    if ((await whatIsStopped(ctx.db, { email, organizationId })) === "nothing") continue;
    const problem = `${email} has asked for no more mail from us. They can undo that by the link at the foot of our last mail.`;
    throw invalidField(field, problem);
  }
  if (limitsAreOff(ctx) || actor.type !== "user" || emails.length === 0) return;

  const now = ctx.now();
  const trusted = await ctx.db.$transaction(async (tx) => {
    await lockPerson(tx, actor.id);
    await tx.$executeRaw`
      INSERT INTO approaches (person_id, email, created_at)
      SELECT DISTINCT ${actor.id}, email, ${now}::timestamptz FROM unnest(${emails}::text[]) email
      ON CONFLICT (person_id, email) DO UPDATE SET created_at = excluded.created_at`;
    const unanswered = await tx.$queryRaw<{ at: Date }[]>`
      SELECT created_at AS at FROM approaches a
      WHERE person_id = ${actor.id} AND created_at > ${addMs(now, -DAY_MS)} AND NOT EXISTS (
        SELECT FROM users u
        JOIN memberships theirs ON theirs.user_id = u.id
        JOIN memberships mine USING (organization_id)
        WHERE u.email = a.email AND mine.user_id = ${actor.id})
      ORDER BY created_at DESC`;
    const trusted = (await personBehind(tx, caller))?.trusted;
    const oneTooMany = unanswered[ADDRESSES_A_DAY[trusted ? "trusted" : "unproved"]];
    if (!oneTooMany) return trusted;
    throw tooMany(
      "new email addresses for one day",
      DAY_MS - msBetween(oneTooMany.at, now),
      trusted ? undefined : CONFIRM_TO_RAISE,
    );
  });
  for (const email of emails) {
    await countAttempt(ctx, trusted ? "approach" : "unprovedApproach", `${actor.id} ${email}`);
  }
}
