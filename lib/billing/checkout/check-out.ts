import type { Books } from "@/lib/billing/books/books";
import { findPayLink, requirePayable } from "@/lib/billing/pay-links/open";
import { pay } from "@/lib/billing/payments/pay";
import { draftCheckout, type FreeChange } from "@/lib/billing/payments/record/draft-bill";
import type { Draft } from "@/lib/billing/payments/record/record";
import type { Attempt } from "@/lib/billing/payments/settle/settle";
import { checkPayment } from "@/lib/billing/reconciliation/check-payment";
import type { Caller, Context } from "@/lib/context";
import type { CheckoutOptions, CheckoutRequest } from "@/lib/contract/bills";
import { replacePrompt } from "./replace-prompt";
import { findCoupon } from "@/lib/billing/catalog/redeem";

/** Takes a payer's payment, in place of the open prompt with that reference if there is one. */
export async function payInPlaceOf<Prepared extends object>(
  ctx: Context,
  caller: Caller,
  reference: string | undefined,
  draft: (books: Books) => Promise<Prepared>,
): Promise<Attempt | Exclude<Prepared, Draft>> {
  const { organizationId } = caller;
  const earlier =
    reference &&
    (await ctx.db.payment.findUnique({ where: { reference, organizationId, status: "pending" } }));
  // The payer may have entered their PIN a moment ago.
  if (earlier) await checkPayment(ctx, earlier, { type: "gateway" });
  return pay(ctx, caller, async (books) => {
    if (reference) await replacePrompt(books, reference);
    return draft(books);
  });
}

/** Pays a purchase, a change or a renewal by any method. */
export async function checkOut(
  ctx: Context,
  caller: Caller,
  request: CheckoutRequest,
): Promise<Attempt | FreeChange> {
  const coupon = await findCoupon(ctx, caller, request.bill.coupon);
  return payInPlaceOf(ctx, caller, request.replaces, (books) =>
    draftCheckout(books, request, coupon),
  );
}

export async function checkOutByLink(
  ctx: Context,
  token: string,
  options: CheckoutOptions,
  clientAddress?: string,
): Promise<Attempt | FreeChange> {
  const { id, organizationId, createdBy } = await findPayLink(ctx, token);
  const actor = { type: "pay_link", id, createdBy } as const;
  const caller = { organizationId, actor, clientAddress, receivedAt: ctx.now() };
  const request = { ...options, bill: { for: "renewal" } } as const;
  return payInPlaceOf(ctx, caller, options.replaces, async (books) => {
    requirePayable(await books.tx.payLink.findUniqueOrThrow({ where: { id } }), books);
    // Not back to the link itself, or the gateway would hold its token.
    const returnUrl = `${ctx.settings.appUrl}/pay/done`;
    return { ...(await draftCheckout(books, request)), returnUrl };
  });
}
