import type { Context } from "@/lib/context";
import { isWithinLimit, limitsAreOff } from "@/lib/identity/limits";
import { whatIsStopped } from "@/lib/identity/mail-stops";
import type { NoticeMail } from "@/lib/platform/queue/notices";
import { readSender, type Sender } from "./sender";

export interface ScreenedMail extends NoticeMail {
  /** Marks the copy for one address. It has the organization's name if that has never paid. */
  stranger?: { unvouchedName: string | null };
}

/**
 * Anyone can type anyone's address, so one that is not a proved member's gets a copy of its own, a
 * few a day at most, until it says stop. Gives the mails to send in this one's place, or null if it
 * can go as it is. They are marked, so that sending one again after an outage is not counted again.
 */
export async function screen(
  ctx: Context,
  mail: NoticeMail,
  recipients: string[],
): Promise<ScreenedMail[] | null> {
  if (mail.onlyTo) return null;
  const { organizationId } = mail;
  const sender = await readSender(ctx, organizationId);
  const outsiders = recipients.filter((email) => !sender.trusted.includes(email));
  if (outsiders.length === 0) return null;
  const hasStopped = async (email: string): Promise<boolean> =>
    (await whatIsStopped(ctx.db, { email, organizationId })) !== "nothing";
  // An unsubscribe is not a rate limit, so it holds with the limits off.
  if (limitsAreOff(ctx) && !(await Promise.all(outsiders.map(hasStopped))).includes(true))
    return null;

  const members: string[] = [];
  const copies: ScreenedMail[] = [];
  const addresses = new Set(recipients);
  for (const email of addresses) {
    if (sender.trusted.includes(email)) members.push(email);
    else if (await hasStopped(email)) {
      // Somebody must still hear that a renewal is unpaid.
      if (email === sender.billingEmail) sender.owners.forEach((owner) => addresses.add(owner));
    } else if (await isWithinCap(ctx, mail, sender, email)) {
      const stranger = { unvouchedName: sender.paying ? null : sender.name };
      copies.push({ ...mail, onlyTo: [email], stranger });
    } else {
      ctx.log.info(
        { kind: mail.notice.kind },
        "Held back a mail to an address that has had enough",
      );
    }
  }
  return members.length > 0 ? [{ ...mail, onlyTo: members }, ...copies] : copies;
}

/** Each kind is counted apart, so that a flood of one cannot hide another. */
function isWithinCap(
  ctx: Context,
  { organizationId, notice }: NoticeMail,
  { paying, owners }: Sender,
  email: string,
): Promise<boolean> {
  const from = paying ? organizationId : (owners[0] ?? organizationId);
  const moneyMoved = "invoiceId" in notice || "creditNoteId" in notice;
  const limit = moneyMoved ? "receiptsToStranger" : "noticesToStranger";
  return isWithinLimit(ctx, limit, `${from} ${email} ${notice.kind}`);
}
