import { paysRenewal } from "@/lib/billing/books/customer";
import { readCustomer, type Snapshot } from "@/lib/billing/books/load";
import { payTo } from "@/lib/billing/books/pay-to";
import { createPayLink } from "@/lib/billing/pay-links/create";
import { catchUpFor } from "@/lib/billing/reconciliation/restore/catch-up";
import { awaitedOrder, fundOrder } from "@/lib/billing/subscriptions/awaited-order";
import { upcomingRenewal } from "@/lib/billing/subscriptions/renewal-notices";
import { inTrouble } from "@/lib/billing/subscriptions/trouble";
import type { Context } from "@/lib/context";
import type { Outlook } from "@/lib/messaging/mail/audience";
import { sendMail } from "@/lib/messaging/mail/send";
import type { Notice, NoticeMail } from "@/lib/platform/queue/notices";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { dueAt } from "@/lib/pricing/subscription";
import { awaitSignature } from "./await-signature";
import { recheck, renewing } from "./recheck";

const WAIT_MS = 5 * MINUTE_MS;

const asksForMoney = ({ kind }: Notice): boolean =>
  kind === "renewal_reminder" || kind === "renewal_unpaid" || kind === "suspended";

function transferOutlook({ settings }: Context, snapshot: Snapshot): Outlook["transfers"] {
  const { customer } = snapshot;
  const [to, order] = [payTo(settings, customer), awaitedOrder(snapshot)];
  if (!to) return undefined;
  const awaited = order && { description: order.description, ...fundOrder(customer, order) };
  return { ...to, usual: customer.paysByTransfer, order: awaited };
}

/** Sends a notice as the books stand now, or drops it. Gives a time when it must wait. */
export async function sendNotice(
  ctx: Context,
  mail: NoticeMail,
  firstTry = false,
): Promise<Date | null> {
  const signedBy = await awaitSignature(ctx, mail.notice);
  if (signedBy) return signedBy;
  // A restored queue can hold a demand whose payment only the gateway knows of.
  const caughtUpAt = asksForMoney(mail.notice) && (await catchUpFor(ctx, mail.organizationId));
  if (caughtUpAt) return caughtUpAt;
  const snapshot = await readCustomer(ctx, mail.organizationId);
  const { customer } = snapshot;
  const reading = { ctx, ...snapshot };
  // A test clock crosses weeks at once, so its mail goes as queued and the inbox shows every step.
  const asQueued = firstTry && mail.at !== undefined && customer.testClock !== null;
  const notice = asQueued ? mail.notice : await recheck(reading, mail);
  if (!notice) {
    ctx.log.info({ kind: mail.notice.kind }, "Dropped a mail that is no longer true");
    return null;
  }
  const subscription = renewing(customer);
  // Nobody is asked to pay in the middle of paying, or while the seller cannot take the money.
  const badMoment =
    customer.openCharges.some(paysRenewal) || (subscription !== null && inTrouble(subscription));
  if (!asQueued && badMoment && asksForMoney(notice)) return addMs(ctx.now(), WAIT_MS);

  const due = subscription && dueAt(subscription).toISOString();
  const payable =
    due !== null &&
    ("renewal" in notice
      ? asksForMoney(notice) && notice.renewal.dueAt === due
      : notice.kind === "card_challenge");
  return sendMail(
    ctx,
    { ...mail, notice },
    {
      next: subscription && upcomingRenewal(reading, subscription),
      overdue: subscription !== null && snapshot.now >= dueAt(subscription),
      held: customer.heldAt !== null,
      transfers: transferOutlook(ctx, snapshot),
      onTrial: subscription?.status === "trial",
      payUrl: payable ? (await createPayLink(ctx, snapshot, null)).url : null,
    },
  );
}
