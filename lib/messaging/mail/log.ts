import type { Context } from "@/lib/context";
import type { MailOutcome } from "@/lib/contract/operator/timeline";
import { newId } from "@/lib/platform/ids";
import type { Mail } from "@/lib/platform/queue/notices";
import type { Draft } from "./compose";

/**
 * Notes what became of a billing mail at each of the draft's addresses, in place of an earlier try's
 * `delayed`. It never throws, or a mail that has gone would be sent again.
 */
export async function logMail(
  { db, log, now }: Context,
  mail: Mail,
  { kind, to, letter }: Draft,
  outcomeAt: (recipient: string) => MailOutcome,
): Promise<void> {
  if (!("notice" in mail) || to.length === 0) return;
  const { organizationId } = mail;
  const rows = to.map((recipient) => ({
    id: newId("mail"),
    recipient,
    outcome: outcomeAt(recipient),
  }));
  await db.$executeRaw`
    WITH replaced AS (
      DELETE FROM sent_mails WHERE organization_id = ${organizationId} AND outcome = 'delayed'
        AND kind = ${kind} AND subject = ${letter.subject} AND recipient = ANY (${to}::text[])
    )
    INSERT INTO sent_mails (id, organization_id, kind, subject, recipient, outcome, created_at)
    SELECT id, ${organizationId}, ${kind}, ${letter.subject}, recipient, outcome, ${now()}
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS each (id text, recipient text, outcome text)
  `.catch((err: unknown) => log.error({ err, kind }, "A mail is missing from the mail log"));
}
