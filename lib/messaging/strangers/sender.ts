import type { Context } from "@/lib/context";

/** An organization, as far as it bears on whom its mail may reach. */
export interface Sender {
  name: string;
  billingEmail: string | null;
  /** It has paid for a subscription, and so is known to a gateway. */
  paying: boolean;
  /** The first to join comes first. */
  owners: string[];
  /** Members who have proved their mailbox, or whom the operator named. */
  trusted: string[];
}

export async function readSender({ db }: Context, organizationId: string): Promise<Sender> {
  const [sender] = await db.$queryRaw<[Sender]>`
    WITH team AS (
      SELECT u.email, m.role, m.created_at,
        u.email_verified_at IS NOT NULL OR u.password_hash IS NULL AS trusted
      FROM memberships m JOIN users u ON u.id = m.user_id
      WHERE m.organization_id = ${organizationId})
    SELECT name, billing_email AS "billingEmail",
      EXISTS (SELECT FROM payments WHERE organization_id = o.id AND effect = 'subscription') AS paying,
      ARRAY(SELECT email FROM team WHERE role = 'owner' ORDER BY created_at, email) AS owners,
      ARRAY(SELECT email FROM team WHERE trusted) AS trusted
    FROM organizations o WHERE id = ${organizationId}`;
  return sender;
}
