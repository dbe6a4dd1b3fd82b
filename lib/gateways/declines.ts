/** Why a payment failed, the same for every gateway, and what the payer reads. */
const SENTENCES = {
  insufficient_funds: "The account had insufficient funds. Add money to it, or pay another way.",
  over_limit: "The amount is over a limit on the account. Raise the limit, or pay another way.",
  wrong_pin: "The PIN was wrong. Try again with the right PIN.",
  cancelled: "The payment was cancelled. Start it again when you are ready.",
  no_answer: "The M-Pesa prompt was not answered in time. Unlock the phone, then send it again.",
  phone_busy: "The phone was busy with another M-Pesa payment. Wait a minute, then send it again.",
  not_on_mpesa: "That number is not registered for M-Pesa. Check it, or use another number.",
  card_expired: "The card has expired. Pay with another card.",
  card_closed: "The bank has closed or replaced this card. Pay with another card.",
  card_revoked: "This saved card can no longer be charged. Pay with the card again to renew it.",
  not_confirmed: "The bank could not confirm the cardholder. Try again, and enter the bank's code.",
  bank_refused: "The bank refused the payment. Ask the bank why, or pay another way.",
  bank_unreachable: "The bank did not answer. Try again later, or pay another way.",
  checkout_expired: "The checkout expired before it was paid. Start a new one.",
  details_refused:
    "The phone number, email address or card was not accepted. Check it, or pay another way.",
  service_down: "We cannot take this kind of payment just now. The problem is on our side.",
  other: "The payment was declined. Try again, or pay another way.",
};

export type DeclineCause = keyof typeof SENTENCES;

export interface Declined {
  outcome: "declined";
  code: "declined" | "expired" | "cancelled";
  /** `service_down` is the seller's or the gateway's trouble, and never the payer's. */
  cause: DeclineCause;
  /** For the payer: what happened, and what to do next. */
  reason: string;
  /** For the operator: the gateway's own words and code. */
  detail: string | null;
  /** Trying this card again cannot work. */
  hard: boolean;
}

const HARD_CAUSES: DeclineCause[] = ["card_expired", "card_closed", "card_revoked"];

export const declined = (
  cause: DeclineCause,
  detail: string | null,
  code: Declined["code"] = "declined",
): Declined => ({
  outcome: "declined",
  code,
  cause,
  reason: SENTENCES[cause],
  detail,
  hard: HARD_CAUSES.includes(cause),
});

/** "Insufficient Funds (51)". */
export const withCode = (words: string | null, code: string | null): string | null =>
  words && code ? `${words} (${code})` : (words ?? code);
