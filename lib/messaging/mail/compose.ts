import type { Context } from "@/lib/context";
import type { Mail, Notice, NoticeMail, UserMail } from "@/lib/platform/queue/notices";
import { decrypt } from "@/lib/platform/secrets";
import { type Audience, audienceOf, type Outlook } from "./audience";
import { type Document, documentIdsOf, readDocument } from "./document";
import type { Letter, Letterhead } from "./letter";
import { paymentCredited, receipt } from "./payment-letters";
import { refunded, refundFailed, refundStarted } from "./refund-letters";
import * as renewal from "./renewal-letters";
import * as subscription from "./subscription-letters";
import { invoiceCorrected, signedCopy } from "./tax-letters";
import { asCopy, creditGranted, graceExtended } from "./support-letters";
import { withTransferWording } from "./transfer-wording";
import { userLetter } from "./user-letters";
import { priceMoved } from "./price-letters";

export interface Draft extends Letterhead {
  kind: Notice["kind"] | UserMail["kind"];
  to: string[];
  letter: Letter;
  /** What sets this mail apart from every other, where something does. */
  identity: string | null;
}

export async function noticeLetter(
  to: Audience,
  notice: Notice,
  read: (id: string) => Promise<Document>,
): Promise<Letter> {
  switch (notice.kind) {
    case "receipt": {
      const letter = receipt(to, notice, await read(notice.invoiceId));
      return notice.copy ? asCopy(letter) : letter;
    }
    case "credit_granted":
      return creditGranted(to, notice);
    case "payment_credited":
      return paymentCredited(to, notice, await read(notice.invoiceId));
    case "refunded":
      return refunded(to, notice, await read(notice.creditNoteId));
    case "signed_copy":
      return signedCopy(to, notice, await read(notice.invoiceId));
    case "invoice_corrected":
      return invoiceCorrected(to, notice, [
        await read(notice.invoiceId),
        await read(notice.creditNoteId),
      ]);
    case "refund_started":
      return refundStarted(to, notice);
    case "refund_failed":
      return refundFailed(to, notice);
    case "renewal_reminder":
      return renewal.renewalReminder(to, notice);
    case "price_moved":
      return priceMoved(to, notice);
    case "renewal_ahead":
      return renewal.renewalAhead(to, notice);
    case "renewal_unpaid":
      return notice.extended ? graceExtended(to, notice) : renewal.renewalUnpaid(to, notice);
    case "card_challenge":
      return renewal.cardChallenge(to, notice);
    case "suspended":
      return renewal.suspended(to, notice);
    case "held":
      return subscription.held(to);
    case "released":
      return subscription.released(to);
    case "resumed":
      return subscription.resumed(to);
    case "cancellation_scheduled":
      return subscription.cancellationScheduled(to, notice);
    case "ended":
      return subscription.ended(to, notice);
  }
}

function letterhead({ settings }: Context, why: string[]): Letterhead {
  const { seller, sellerPhone, mailFrom, mode } = settings;
  const address = seller.email ?? /<(.*)>/.exec(mailFrom)?.[1] ?? mailFrom;
  const footer = [
    ...why,
    `Questions? ${sellerPhone ? `Call ${sellerPhone} or write` : "Write"} to ${address}.`,
  ];
  if (mode !== "live") footer.push("This is a test system: no real money moves.");
  return { sender: seller.name, footer };
}

// Only these get a fixed Message-ID. Other notices may rightly repeat, and an inbox would hide the second.
function identityOf(notice: Notice): string | null {
  if (notice.kind === "signed_copy") return `signed ${notice.invoiceId}`;
  if (notice.kind === "receipt" && notice.copy) return notice.copy;
  return notice.kind === "card_challenge" ? notice.url : (documentIdsOf(notice)[0] ?? null);
}

type Addressee = Parameters<typeof audienceOf>[1] & { recipients: string[] };

async function composeNotice(ctx: Context, mail: NoticeMail, outlook: Outlook): Promise<Draft> {
  const { organizationId, notice } = mail;
  const [organization] = await ctx.db.$queryRaw<Addressee[]>`
    SELECT id, name, currency::text, credit_balance > 0 AS "hasCredit",
      CASE WHEN billing_email IS NOT NULL THEN ARRAY[billing_email] ELSE ARRAY(
        SELECT u.email FROM memberships m JOIN users u ON u.id = m.user_id
        WHERE m.organization_id = o.id AND m.role = 'owner' ORDER BY u.email
      ) END || copy_emails AS recipients
    FROM organizations o WHERE id = ${organizationId}`;
  if (!organization) throw new Error(`There is no organization ${organizationId} to write to`);
  const audience = audienceOf(ctx.settings.appUrl, organization, outlook);
  const read = (id: string): Promise<Document> => readDocument(ctx, id);
  const letter = await noticeLetter(audience, notice, read);
  return {
    kind: notice.kind,
    to: mail.onlyTo ?? [...new Set(organization.recipients)],
    letter: await withTransferWording(audience, notice, letter, read),
    identity: identityOf(notice),
    ...letterhead(ctx, [`You get this because you look after billing for ${organization.name}.`]),
  };
}

export async function compose(ctx: Context, mail: Mail, outlook: Outlook): Promise<Draft> {
  if ("notice" in mail) return composeNotice(ctx, mail, outlook);
  const { encryptionKey, seller } = ctx.settings;
  return {
    kind: mail.kind,
    to: [mail.to],
    letter: userLetter(mail, decrypt(mail.encryptedLink, encryptionKey), seller.name),
    identity: mail.encryptedLink,
    ...letterhead(ctx, []),
  };
}
