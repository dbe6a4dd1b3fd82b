import { z } from "zod";
import { toMajor } from "@/lib/pricing/money";
import { webUrl, word } from "../fields";
import type { CallFailure, ChargeRequest, Pending } from "../gateway";
import { type Api, unreadable } from "../http";
import { returnUrls } from "../return-urls";
import { call, failure } from "./call";
import { toRrn } from "./fields";

const checkoutSchema = z.object({ checkoutId: word, redirectUrl: webUrl });

export async function openCheckout(
  maya: Api,
  request: ChargeRequest & { returnUrl: string },
): Promise<Pending | CallFailure> {
  const value = toMajor(request.amount);
  const { done, cancel } = returnUrls(request.returnUrl, request.reference);
  const result = await call(maya, "/checkout/v1/checkouts", {
    requestReferenceNumber: toRrn(request.reference),
    totalAmount: { value, currency: request.currency },
    items: [{ name: request.description, quantity: 1, amount: { value }, totalAmount: { value } }],
    buyer: { contact: { email: request.email } },
    redirectUrl: { success: done, failure: done, cancel },
    metadata: request.metadata,
  });
  if (result.outcome !== "replied") return failure(result);
  const checkout = checkoutSchema.safeParse(result.body).data;
  if (!checkout) return unreadable(maya);
  // The checkout's id is also its payment's.
  return { outcome: "pending", gatewayId: checkout.checkoutId, url: checkout.redirectUrl };
}
