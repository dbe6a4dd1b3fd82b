import { type DeclineCause, declined, type Declined, withCode } from "../declines";
import type { Transaction } from "./transaction";

/** Each cause's `gateway_response_code` names, and the card networks' numbers for the same. */
const CODES: Partial<Record<DeclineCause, string[]>> = {
  insufficient_funds: ["insufficient_funds", "51"],
  over_limit: ["daily_limit_exceeded", "61", "withdrawal_frequency_exceeded", "65"],
  wrong_pin: ["invalid_pin", "55"],
  cancelled: ["customer_cancellation", "17"],
  card_expired: ["expired_card", "33", "54"],
  card_closed: [
    ...["account_closed", "45", "pickup_lost_card", "41", "pickup_stolen_card", "43"],
    ...["pickup_card", "04", "pickup_card_special", "07", "invalid_account_number", "14"],
    ...["no_such_issuer", "15", "no_card_record", "56", "hard_capture", "67", "card_replaced"],
  ],
  bank_refused: [
    ...["do_not_honor", "05", "restricted_card", "62", "suspected_fraud", "59"],
    ...["blocked_by_cardholder", "9G", "identification_required", "46"],
    ...["refer_to_card_issuer", "01", "refer_to_card_issuer_special", "02"],
    ...["transaction_not_permitted_cardholder", "57", "security_violation", "63"],
    ...["pin_tries_exceeded", "38", "75", "card_blocked_first_use", "78"],
  ],
  bank_unreachable: [
    ...["issuer_or_switch_inoperative", "91", "system_malfunction", "96", "bank_unavailable"],
    ...["credit_issuer_unavailable", "80", "cutoff_in_progress", "90"],
  ],
  no_answer: ["transaction_timeout", "97", "response_received_too_late", "68"],
  service_down: ["invalid_merchant", "03"],
};

/** For replies with no code. Paystack promises none of these words, so the rest read as "other". */
const WORDS: [RegExp, DeclineCause][] = [
  [/\bexpired card\b/i, "card_expired"],
  [/\b(lost|stolen) card\b|\bclosed account\b|\baccount closed\b/i, "card_closed"],
  [/insufficient|low balance/i, "insufficient_funds"],
  [/\b(wrong|invalid|incorrect)\b.*\bPIN\b|initiator information is invalid/i, "wrong_pin"],
  [/cancel/i, "cancelled"],
  [/\blimit\b/i, "over_limit"],
  [/not (on|registered)\b.*M-?PESA|unregistered/i, "not_on_mpesa"],
  [/lock subscriber|already in process/i, "phone_busy"],
  [
    /no response from user|(user|subscriber|phone)\b.*\b(reach|unavailable)|timed? ?out/i,
    "no_answer",
  ],
  [/unavailable|maintenance|system (is )?(busy|error|malfunction)|internal/i, "bank_unreachable"],
  [/invalid merchant/i, "service_down"],
  [/authentication failed/i, "not_confirmed"],
];

const causeOfCode = (code: string | null): DeclineCause | undefined =>
  (Object.keys(CODES) as DeclineCause[]).find((cause) => CODES[cause]?.includes(code ?? ""));

/**
 * A name decides where there is one; older replies have only a number or a sentence. The names are
 * made for cards, so for M-Pesa one that says nothing leaves it to the words.
 */
function causeOf(transaction: Transaction): DeclineCause {
  const { gateway_response_code: name, response_code: number } = transaction;
  const words = `${transaction.message ?? ""} ${transaction.gateway_response ?? ""}`;
  const named = causeOfCode(name);
  if (named) return named;
  if (name && name !== "unknown" && transaction.channel !== "mobile_money") return "other";
  return causeOfCode(number) ?? WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? "other";
}

export function readDecline(transaction: Transaction): Declined {
  const { message, gateway_response, gateway_response_code, response_code } = transaction;
  const detail = withCode(message ?? gateway_response, gateway_response_code ?? response_code);
  const cause = causeOf(transaction);
  if (transaction.channel === "mobile_money") {
    // A payer can use another bank, but there is only one M-Pesa.
    return declined(cause === "bank_unreachable" ? "service_down" : cause, detail);
  }
  return declined(cause === "no_answer" ? "bank_unreachable" : cause, detail);
}
