export const declineCodes = [
  "insufficient_funds",
  "do_not_honor",
  "daily_limit_exceeded",
  "expired_card",
  "account_closed",
  "restricted_card",
  "pickup_lost_card",
  "pickup_stolen_card",
  "suspected_fraud",
  "blocked_by_cardholder",
  "issuer_or_switch_inoperative",
  "system_malfunction",
  "transaction_timeout",
  "unknown",
  "invalid_merchant",
  "pickup_card",
  "pickup_card_special",
  "invalid_account_number",
  "no_such_issuer",
  "no_card_record",
  "hard_capture",
  "card_replaced",
] as const;
export type DeclineCode = (typeof declineCodes)[number];

/** The issuer's words and its raw ISO 8583 code. */
export const declines: Record<DeclineCode, [text: string, responseCode: string | null]> = {
  insufficient_funds: ["Insufficient Funds", "51"],
  do_not_honor: ["Declined", "05"],
  daily_limit_exceeded: ["Daily limit exceeded", "61"],
  expired_card: ["Expired Card", "54"],
  account_closed: ["Account closed", "45"],
  restricted_card: ["Restricted Card", "62"],
  pickup_lost_card: ["Lost card, pick up", "41"],
  pickup_stolen_card: ["Stolen card, pick up", "43"],
  suspected_fraud: ["Suspected Fraud", "59"],
  blocked_by_cardholder: ["Blocked by cardholder", null],
  issuer_or_switch_inoperative: ["Issuer or Switch Inoperative", "91"],
  system_malfunction: ["System malfunction", "96"],
  transaction_timeout: ["Transaction timed out", "68"],
  unknown: ["Declined", null],
  invalid_merchant: ["Invalid Merchant", "03"],
  pickup_card: ["Pick up card", "04"],
  pickup_card_special: ["Pick up card, special condition", "07"],
  invalid_account_number: ["Invalid account number", "14"],
  no_such_issuer: ["No such issuer", "15"],
  no_card_record: ["No card record", "56"],
  hard_capture: ["Hard capture", "67"],
  card_replaced: ["Card replaced", null],
};

export interface TestCard {
  label: string;
  number: string;
  cvv: string;
  decline?: DeclineCode;
  authenticates?: boolean;
  refundOutcome?: "failed" | "needs-attention";
}

export const cardNames = [
  "success",
  "authentication",
  "declined",
  "insufficient_funds",
  "refund_fails",
  "refund_needs_attention",
] as const;

export const testCards: Record<(typeof cardNames)[number], TestCard> = {
  success: { label: "Succeeds", number: "4084084084084081", cvv: "408" },
  authentication: {
    label: "Bank authentication",
    number: "5192602720584796",
    cvv: "123",
    authenticates: true,
  },
  declined: { label: "Declined", number: "4084080000005408", cvv: "001", decline: "do_not_honor" },
  insufficient_funds: {
    label: "Insufficient funds",
    number: "4084080000670037",
    cvv: "787",
    decline: "insufficient_funds",
  },
  refund_fails: {
    label: "Refund fails",
    number: "4084080000671803",
    cvv: "180",
    refundOutcome: "failed",
  },
  refund_needs_attention: {
    label: "Refund needs attention",
    number: "4084080000671902",
    cvv: "190",
    refundOutcome: "needs-attention",
  },
};

export function findTestCard(number: string): TestCard | undefined {
  return Object.values(testCards).find((card) => card.number === number);
}

export interface CardEntry {
  number: string;
  expMonth: number;
  expYear: number;
}

/** A card works through the last day of its month. */
export function hasExpired(card: CardEntry, now: number): boolean {
  return now >= Date.UTC(card.expYear, card.expMonth);
}

export function distantExpiry(now: number): Omit<CardEntry, "number"> {
  return { expMonth: 12, expYear: new Date(now).getUTCFullYear() + 4 };
}
