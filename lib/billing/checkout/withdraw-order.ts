import { closeOrder } from "@/lib/billing/subscriptions/awaited-order";
import { transact } from "@/lib/billing/subscriptions/transact";
import type { Caller, Context } from "@/lib/context";
import { Refusal } from "@/lib/platform/errors";

export function withdrawOrder(ctx: Context, caller: Caller): Promise<void> {
  return transact(ctx, caller, (books) => {
    if (!books.customer.order) throw new Refusal("not_found", "No order awaits a transfer.");
    return closeOrder(books, "cancelled", "The order was withdrawn.");
  });
}
