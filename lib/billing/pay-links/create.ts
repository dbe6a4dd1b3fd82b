import type { Snapshot } from "@/lib/billing/books/load";
import { refuseIfHeld, requireLive } from "@/lib/billing/subscriptions/guards";
import type { Context } from "@/lib/context";
import type { PayLinkView } from "@/lib/contract/bills";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { randomSecret, sha256 } from "@/lib/platform/secrets";
import { addDays } from "@/lib/pricing/calendar";
import { paidThrough } from "@/lib/pricing/subscription";

const LIFETIME_DAYS = 30;

/** A link that pays the next renewal without signing in. `createdBy` is null for one in a mail. */
export async function createPayLink(
  ctx: Context,
  { customer, now }: Snapshot,
  createdBy: string | null,
): Promise<PayLinkView> {
  refuseIfHeld(customer);
  const subscription = requireLive(customer);
  if (subscription.cancelAtPeriodEnd) {
    throw new Refusal("no_subscription", "The subscription is cancelled. Resume it first.");
  }
  const token = randomSecret();
  const expiresAt = addDays(now, LIFETIME_DAYS);
  await ctx.db.payLink.create({
    data: {
      id: newId("link"),
      hash: sha256(token),
      organizationId: customer.id,
      subscriptionId: subscription.id,
      after: paidThrough(subscription),
      createdBy,
      expiresAt,
    },
  });
  return { url: `${ctx.settings.appUrl}/pay/${token}`, expiresAt: expiresAt.toISOString() };
}

/** Stops every link of the organization, those in mails included. */
export async function revokePayLinks(ctx: Context, organizationId: string): Promise<void> {
  await ctx.db.payLink.updateMany({
    where: { organizationId, revokedAt: null },
    data: { revokedAt: ctx.now() },
  });
}
