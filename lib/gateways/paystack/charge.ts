import { z } from "zod";
import { declined } from "../declines";
import { webUrl } from "../fields";
import type { Answer, CallFailure, ChargeAnswer, ChargeRequest, Pending } from "../gateway";
import { unreadable } from "../http";
import { returnUrls } from "../return-urls";
import { call, failure, type Paystack, type Rejected, type Result } from "./call";
import { lookUp } from "./look-up";
import { readTransaction, transactionSchema } from "./transaction";

const checkoutSchema = z.object({ authorization_url: webUrl });

const DEAD_CARD_MESSAGE =
  /email does not match authorization|authorization is not reusable|authorization code (is invalid|not found)|invalid authorization code/i;

function basics({ reference, amount, currency, email }: ChargeRequest): object {
  return { reference, amount, currency, email };
}

/** Paystack is known to cut metadata off at the first emoji, which loses all of it. */
const metadataOf = ({ description, metadata }: ChargeRequest): object => ({
  description: description.replace(/[\u{10000}-\u{10FFFF}]/gu, ""),
  ...metadata,
});

export async function openCheckout(
  paystack: Paystack,
  request: ChargeRequest & { returnUrl: string },
): Promise<Pending | CallFailure> {
  const result = await call(paystack, "/transaction/initialize", {
    ...basics(request),
    channels: ["card"],
    // Paystack adds the reference to this address itself, but not to the one for cancelling.
    callback_url: request.returnUrl,
    metadata: {
      ...metadataOf(request),
      cancel_action: returnUrls(request.returnUrl, request.reference).cancel,
    },
  });
  if (result.outcome !== "accepted") return failure(result);
  const checkout = checkoutSchema.safeParse(result.data).data;
  return checkout ? { outcome: "pending", url: checkout.authorization_url } : unreadable(paystack);
}

export async function sendPrompt(
  paystack: Paystack,
  request: ChargeRequest & { phone: string },
): Promise<ChargeAnswer> {
  const result = await call(paystack, "/charge", {
    ...basics(request),
    mobile_money: { phone: request.phone.replace(/^\+?/, "+"), provider: "mpesa" },
    metadata: metadataOf(request),
  });
  return readCharge(paystack, result, request, "mobile_money");
}

export async function chargeCard(
  paystack: Paystack,
  request: ChargeRequest & { token: string; returnUrl: string },
): Promise<ChargeAnswer> {
  const result = await call(paystack, "/transaction/charge_authorization", {
    ...basics(request),
    authorization_code: request.token,
    callback_url: request.returnUrl,
    // This endpoint alone is specified to take its metadata as a string.
    metadata: JSON.stringify(metadataOf(request)),
  });
  if (result.outcome === "rejected" && isDeadCard(result)) {
    return declined("card_revoked", result.message);
  }
  const answer = readCharge(paystack, result, request, "card");
  if (answer.outcome === "declined" && result.outcome === "rejected") {
    // A decline on a 400 has no code, and only the code tells a stolen card from an empty account.
    const verified = await lookUp(paystack, { reference: request.reference, gatewayId: null });
    return verified.outcome === "declined" || verified.outcome === "paid" ? verified : answer;
  }
  return answer;
}

export async function forgetCard(paystack: Paystack, token: string): Promise<Answer<null>> {
  const result = await call(paystack, "/customer/authorization/deactivate", {
    authorization_code: token,
  });
  if (result.outcome === "accepted" || (result.outcome === "rejected" && isDeadCard(result))) {
    return { outcome: "ok", value: null };
  }
  return failure(result);
}

function isDeadCard({ code, message }: Rejected): boolean {
  return (
    code === "email_address_authorization_code_mismatch" || DEAD_CARD_MESSAGE.test(message ?? "")
  );
}

function readCharge(
  paystack: Paystack,
  result: Result,
  request: ChargeRequest,
  channel: "card" | "mobile_money",
): ChargeAnswer {
  if (result.outcome === "unknown" || result.outcome === "unavailable") return result;
  const transaction = transactionSchema.safeParse(result.data).data;
  if (result.outcome === "rejected" && transaction?.status !== "failed") {
    // Only a charge that was never tried is surely without effect.
    const wasTried =
      Boolean(transaction?.status) ||
      result.code === "unprocessed_transaction" ||
      result.message === "Charge attempted";
    return wasTried ? unreadable(paystack) : failure(result);
  }
  if (!transaction) return unreadable(paystack);
  // A prompt that succeeds at once may not say for how much. A lookup will.
  if (transaction.status === "success" && transaction.amount === null) {
    return { outcome: "pending" };
  }
  return readTransaction(paystack, { ...transaction, channel }, request.amount);
}
