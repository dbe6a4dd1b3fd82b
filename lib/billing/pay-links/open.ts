import { priceBill } from "@/lib/billing/bills/price";
import { quoteView } from "@/lib/billing/bills/view";
import { liveSubscription } from "@/lib/billing/books/customer";
import { readCustomer, type Snapshot } from "@/lib/billing/books/load";
import { payTo } from "@/lib/billing/books/pay-to";
import { mpesaCapIn } from "@/lib/billing/catalog/read";
import type { Context } from "@/lib/context";
import type { LinkQuoteView } from "@/lib/contract/bills";
import type { PayLink } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";
import { dueAt, paidThrough, type Subscription } from "@/lib/pricing/subscription";

export async function findPayLink(ctx: Context, token: string): Promise<PayLink> {
  // Chat apps and mail clients run a link into the full stop or bracket after it.
  const hash = sha256(token.toLowerCase().replace(/[^0-9a-f]+$/, ""));
  const link = await ctx.db.payLink.findUnique({ where: { hash } });
  if (link) return link;
  throw new Refusal("not_found", "There is no such pay link. Check that it was copied whole.");
}

const expired = (why: string): Refusal => new Refusal("pay_link_expired", why);

/** The subscription that the link may still pay for. */
export function requirePayable(link: PayLink, { customer, now }: Snapshot): Subscription {
  if (link.revokedAt) throw expired("This link was turned off. Ask whoever sent it for a new one.");
  const live = liveSubscription(customer);
  const same = live?.id === link.subscriptionId ? live : null;
  if (same && paidThrough(same) > link.after) {
    throw new Refusal("pay_link_paid", "This bill has been paid. There is nothing more to pay.");
  }
  if (now >= link.expiresAt)
    throw expired("This link has expired. Ask whoever sent it for a new one.");
  if (!same || same.cancelAtPeriodEnd || customer.heldAt) {
    throw expired("This bill can no longer be paid here. Ask whoever sent you the link.");
  }
  return same;
}

/** All that a link's holder may see. */
export async function readPayLink(ctx: Context, token: string): Promise<LinkQuoteView> {
  const link = await findPayLink(ctx, token);
  const snapshot = await readCustomer(ctx, link.organizationId);
  const subscription = requirePayable(link, snapshot);
  const { name, currency, openCharges } = snapshot.customer;
  const { billId, ...quote } = quoteView(snapshot, priceBill(snapshot, { for: "renewal" }));
  return {
    ...quote,
    seller: ctx.settings.seller.name,
    organization: name,
    dueAt: dueAt(subscription).toISOString(),
    expiresAt: link.expiresAt.toISOString(),
    mpesaCap: mpesaCapIn(ctx, currency),
    payTo: payTo(ctx.settings, snapshot.customer),
    paymentUnderWay: openCharges.some(({ billKey }) => billKey === billId),
  };
}
