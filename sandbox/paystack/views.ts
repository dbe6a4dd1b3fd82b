import { createHash } from "node:crypto";
import { DAY, iso } from "../core/clock";
import type { Json } from "../core/values";
import type { World } from "../world";
import { declines } from "./cards";
import type { Dispute, Refund, Transaction } from "./records";

const INTEGRATION_ID = 100_001;

export function envelope(message: string, data?: unknown): Json {
  return { status: true, message, data };
}

function fingerprint(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function customerView(email: string): Json {
  const hash = fingerprint(email);
  return {
    id: parseInt(hash.slice(0, 7), 16),
    first_name: null,
    last_name: null,
    email,
    customer_code: `CUS_${hash.slice(0, 15)}`,
    phone: null,
    metadata: null,
    risk_action: "default",
  };
}

function authorizationView(world: World, { authorizationCode, phone }: Transaction): Json {
  const authorization = world.authorizations.get(authorizationCode ?? "");
  if (!authorization) return {};
  const { code, card, reusable } = authorization;
  const shared = { authorization_code: code, reusable, country_code: "KE", account_name: null };
  if (!card) {
    const local = `0${phone?.slice(4)}`;
    return {
      ...shared,
      bin: `${local.slice(0, 3)}XXX`,
      last4: `X${local.slice(-3)}`,
      exp_month: "12",
      exp_year: "9999",
      channel: "mobile_money",
      card_type: "",
      bank: "M-PESA",
      brand: "M-pesa",
      signature: null,
      mobile_money_number: local,
    };
  }
  const visa = card.number.startsWith("4");
  return {
    ...shared,
    bin: card.number.slice(0, 6),
    last4: card.number.slice(-4),
    exp_month: String(card.expMonth).padStart(2, "0"),
    exp_year: String(card.expYear),
    channel: "card",
    card_type: visa ? "visa " : "mastercard DEBIT",
    bank: "TEST BANK",
    brand: visa ? "visa" : "mastercard",
    signature: `SIG_${fingerprint(card.number).slice(0, 20)}`,
  };
}

function outcomeView({ status, paidAt, failure, phone }: Transaction): Json {
  if (paidAt !== undefined) {
    return {
      gateway_response: phone ? "Approved" : "Successful",
      gateway_response_code: phone ? null : "approved",
      response_code: phone ? null : "00",
      message: null,
    };
  }
  if (status === "failed") {
    return {
      gateway_response: failure?.text ?? "Declined",
      gateway_response_code: failure?.code ?? null,
      response_code: failure?.code ? declines[failure.code][1] : null,
      message: phone ? (failure?.text ?? null) : null,
    };
  }
  const text = status === "abandoned" ? "The transaction was not completed" : null;
  return { gateway_response: text, message: null };
}

/** The reply to a charge, which has neither `paid_at` nor `requested_amount`. */
export function chargeView(world: World, transaction: Transaction): Json {
  return {
    id: transaction.id,
    domain: "test",
    status: transaction.status,
    reference: transaction.reference,
    amount: transaction.amount,
    currency: transaction.currency,
    channel: transaction.phone ? "mobile_money" : "card",
    ...outcomeView(transaction),
    transaction_date: iso(transaction.createdAt),
    fees: transaction.paidAt === undefined ? null : transaction.fees,
    metadata: transaction.metadata,
    log: null,
    ip_address: null,
    plan: null,
    authorization: authorizationView(world, transaction),
    customer: customerView(transaction.email),
  };
}

export function transactionView(world: World, transaction: Transaction): Json {
  const paidAt = transaction.paidAt === undefined ? null : iso(transaction.paidAt);
  const createdAt = iso(transaction.createdAt);
  return {
    ...chargeView(world, transaction),
    requested_amount: transaction.requestedAmount,
    receipt_number: transaction.phone && paidAt ? (transaction.receiptNumber ?? "10101") : null,
    paid_at: paidAt,
    paidAt,
    created_at: createdAt,
    createdAt,
    source: null,
    fees_breakdown: null,
  };
}

/** A refund as it is fetched or listed: `transaction` is a number here. */
export function refundView(refund: Refund, transaction: Transaction): Json {
  const processed = refund.status === "processed";
  return {
    id: refund.id,
    integration: INTEGRATION_ID,
    domain: "test",
    transaction: transaction.id,
    dispute: null,
    status: refund.status,
    amount: refund.amount,
    currency: transaction.currency,
    deducted_amount: processed ? refund.amount : 0,
    fully_deducted: processed ? 1 : null,
    merchant_note: refund.merchantNote ?? `Refund for transaction ${refund.reference}`,
    customer_note: refund.customerNote ?? `Refund for transaction ${refund.reference}`,
    refunded_at: processed ? iso(refund.updatedAt) : null,
    expected_at: iso(refund.createdAt + 10 * DAY),
    createdAt: iso(refund.createdAt),
    updatedAt: iso(refund.updatedAt),
  };
}

/** A refund in an event: no `reference`, no note, and numbers as strings. */
export function refundEventView(refund: Refund, transaction: Transaction): Json {
  return {
    id: String(refund.id),
    status: refund.status,
    transaction_reference: refund.reference,
    refund_reference: refund.status === "processed" ? `RF_${refund.id}` : null,
    amount: refund.status === "failed" ? refund.amount : String(refund.amount),
    currency: transaction.currency,
    customer: { first_name: null, last_name: null, email: transaction.email },
    integration: INTEGRATION_ID,
    domain: "test",
  };
}

export function disputeStatus(dispute: Dispute): string {
  if (dispute.archived) return "archived";
  return dispute.resolution ? "resolved" : "awaiting-merchant-feedback";
}

export function disputeView(world: World, dispute: Dispute, transaction: Transaction): Json {
  return {
    id: dispute.id,
    domain: "test",
    status: disputeStatus(dispute),
    resolution: dispute.resolution,
    refund_amount: dispute.amount,
    currency: transaction.currency,
    category: dispute.category,
    transaction: transactionView(world, transaction),
    transaction_reference: null,
    customer: customerView(transaction.email),
    dueAt: iso(dispute.dueAt),
    resolvedAt: dispute.resolvedAt === undefined ? null : iso(dispute.resolvedAt),
    createdAt: iso(dispute.createdAt),
  };
}
