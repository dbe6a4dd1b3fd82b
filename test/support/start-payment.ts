import { pay } from "@/lib/billing/payments/pay";
import { draftPayment } from "@/lib/billing/payments/record/draft-payment";
import type { Attempt } from "@/lib/billing/payments/settle/settle";
import type { Caller, Context } from "@/lib/context";
import type { PayRequest } from "@/lib/contract/pay";

/** What `POST /v1/billing/pay` does, without the route around it. */
export const startPayment = (ctx: Context, caller: Caller, request: PayRequest): Promise<Attempt> =>
  pay(ctx, caller, (books) => draftPayment(books, request));
