import type { Books } from "@/lib/billing/books/books";
import { lockPerson, personBehind } from "@/lib/identity/person";
import type { Payment, PaymentAttempt } from "@/lib/platform/db/generated/client";
import { sha256 } from "@/lib/platform/secrets";
import { addMs, DAY_MS, HOUR_MS } from "@/lib/pricing/calendar";

export interface PastAttempt extends PaymentAttempt {
  /** Still open, or failed through no fault of the gateway. */
  unpaid: boolean;
  declined: boolean;
}

/**
 * Who is starting this payment, and the attempts that may count with it. Others that would count
 * with it wait until the commit.
 */
export async function describeAttempt(
  books: Books,
  payment: Payment,
): Promise<{ attempt: PaymentAttempt; past: PastAttempt[] }> {
  const { tx, caller } = books;
  const { actor, clientAddress, organizationId } = caller;
  const { reference, flow, phone, openedAt, payLinkId: linkId } = payment;
  const network = clientAddress ? sha256(clientAddress) : null;
  // A user's id is known already, so their row can be read along with the rest.
  const behind = actor.type === "user" ? null : await personBehind(tx, caller);
  const personId = actor.type === "user" ? actor.id : (behind?.id ?? organizationId);
  await lockPerson(tx, personId);
  if (phone) await tx.$write`SELECT pg_advisory_xact_lock(${phone}::bigint)`;

  const [person, past, [known]] = await Promise.all([
    behind ?? personBehind(tx, caller),
    attemptsLike(books, { personId, linkId, network, phone }),
    tx.$queryRaw<{ customer: boolean; number: boolean }[]>`
    SELECT EXISTS (
      SELECT FROM payments WHERE organization_id = ${organizationId} AND effect = 'subscription'
    ) AS customer, EXISTS (
      SELECT FROM payments WHERE flow = 'prompt' AND phone = ${phone} AND effect IS NOT NULL
        AND (organization_id = ${organizationId} OR user_id = ${personId})
    ) AS number`,
  ]);
  const attempt = {
    reference,
    personId,
    trusted: person?.trusted ?? false,
    linkId,
    // Many people share a mobile network's address, and its customers must not suffer for one of them.
    network: known?.customer || known?.number ? null : network,
    flow,
    phone,
    ownNumber: known?.number ?? false,
    openedAt,
  };
  return { attempt, past };
}

/** The attempts by the same person, from the same network or to the same number, newest first. */
export function attemptsLike(
  { ctx, tx }: Books,
  attempt: Pick<PaymentAttempt, "personId" | "linkId" | "network" | "phone">,
): Promise<PastAttempt[]> {
  const { personId, linkId, network, phone } = attempt;
  return tx.$queryRaw<PastAttempt[]>`
    SELECT reference, person_id AS "personId", trusted, link_id AS "linkId", network, a.flow::text,
      a.phone, own_number AS "ownNumber", a.opened_at AS "openedAt",
      effect IS NULL AND failure_code IS DISTINCT FROM 'gateway_error' AS unpaid,
      effect IS NULL AND failure_code IS NOT DISTINCT FROM 'declined' AS declined
    FROM payment_attempts a JOIN payments USING (reference)
    WHERE a.opened_at > ${addMs(ctx.now(), -DAY_MS)} AND (
      person_id = ${personId} OR link_id = ${linkId} OR a.phone = ${phone}
      OR network = ${network} AND a.opened_at > ${addMs(ctx.now(), -HOUR_MS)})
    ORDER BY a.opened_at DESC`;
}
