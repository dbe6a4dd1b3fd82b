import type { GatewayId } from "@/lib/platform/db/generated/enums";
import type { RequestHeaders } from "@/lib/platform/headers";
import type { Currency, Minor } from "@/lib/pricing/money";
import type { Declined } from "./declines";

export type { GatewayId };

export interface ChargeRequest {
  reference: string;
  amount: Minor;
  currency: Currency;
  email: string;
  description: string;
  /** The gateway keeps it with the payment, and gives it back in `Paid`. */
  metadata?: Record<string, string>;
}

/** How to find a payment at the gateway. `gatewayId` is null until the gateway has told us. */
export interface PaymentLocator {
  reference: string;
  gatewayId: string | null;
}

export interface ReusableCard {
  channel: "card";
  /** The same for one card, however often it is entered. */
  fingerprint: string;
  token: string;
  email: string;
  brand: string | null;
  last4: string | null;
  expMonth: number | null;
  expYear: number | null;
}

export interface MobileWallet {
  channel: "mobile_money";
  /** `254XXXXXXXXX`. */
  phone: string;
}

/** Money was taken, whether or not some has gone back since. */
export interface Paid {
  outcome: "paid";
  reference: string;
  gatewayId: string;
  /** Without any fee that the gateway added for the payer. */
  amount: Minor;
  currency: string;
  /** For people: "Visa ending 4081". */
  methodLabel: string | null;
  method: ReusableCard | MobileWallet | null;
  /** Some or all of it was, or is being, given back. */
  reversed: boolean;
  /** What the payer's own receipt says: for M-Pesa, the code in its text message. */
  receiptNumber: string | null;
  /** What the gateway keeps of `amount`; null where it does not say. */
  fee: Minor | null;
  /** By the gateway's clock; null where it does not say. */
  paidAt: Date | null;
  metadata: Record<string, string>;
}

export interface Pending {
  outcome: "pending";
  gatewayId?: string;
  /** Where the payer must go: the hosted checkout, or the bank's challenge. */
  url?: string;
}

/** A timeout, a 5xx or an unreadable reply: the request may or may not have taken effect. */
export interface Unknown {
  outcome: "unknown";
  reason: string;
  /** The gateway is well, and already has a payment under this reference. */
  duplicate?: true;
}

/** The gateway read the request and said no. Nothing took effect. */
export interface Refused {
  outcome: "refused";
  reason: string;
  /** It objects to the payer's number, address or card. Any other refusal is the seller's to mend. */
  aboutPayer?: boolean;
}

/** No connection, a refused key or merchant, or throttling: nothing took effect. */
export interface Unavailable {
  outcome: "unavailable";
  reason: string;
  /** Set when throttled. */
  retryAfterMs?: number;
}

export type CallFailure = Unknown | Refused | Unavailable;
export type ChargeAnswer = Paid | Declined | Pending | CallFailure;
export type LookupAnswer = Paid | Declined | Pending | { outcome: "not_found" } | CallFailure;
export type Answer<T> = { outcome: "ok"; value: T } | CallFailure;

export interface GatewayRefund {
  gatewayId: string;
  /** Our own refund id, when the refund carries one. */
  refundId: string | null;
  amount: Minor;
  status: "pending" | "needs_attention" | "processed" | "failed";
}

export interface RefundRequest {
  refundId: string;
  payment: PaymentLocator & { amount: Minor; currency: Currency };
  amount: Minor;
  reason: string;
}

export interface GatewayDispute {
  gatewayId: string;
  /**
   * `won`: the seller declined it and has the money, but the bank can still make it `reopened`.
   * `archived`: closed, with no money moved. `lost`: `amount` went back to the payer.
   */
  status: "open" | "reopened" | "won" | "archived" | "lost";
  amount: Minor;
  /** When the seller's answer is due, in ISO form. A reopened dispute has a new deadline. */
  dueAt?: string;
}

/** What a webhook is about. A payment is always read back before anything changes. */
export type WebhookHint =
  | { about: "payment"; reference: string | null; gatewayId: string | null; claimsPaid: boolean }
  | { about: "refund"; reference: string; refund: GatewayRefund | null }
  | { about: "dispute"; reference: string; dispute: GatewayDispute };

export type WebhookReading =
  | { verdict: "bad_signature" }
  | { verdict: "malformed"; reason: string }
  | { verdict: "ignored" }
  /** `key` is the same for every delivery of one event. */
  | { verdict: "accepted"; key: string; hint: WebhookHint };

export interface Page {
  /** For each row that could not be read, its payment's reference if it has one. */
  unreadable: (string | null)[];
  /** Pass it back for the next page; null after the last. */
  next: string | null;
}

export interface PaidPage extends Page {
  payments: Paid[];
}

export interface DisputePage extends Page {
  disputes: { reference: string; dispute: GatewayDispute }[];
}

/** The calls that background work makes, each of which has a rate limit of its own. */
export type PacedCall =
  "charge" | "prompt" | "lookup" | "list_paid" | "list_refunds" | "list_disputes";

/**
 * All that billing knows of a payment provider. No call throws: whatever goes wrong is an answer.
 * An optional call is missing where the provider has no such thing.
 */
export interface Gateway {
  readonly id: GatewayId;
  readonly name: string;
  readonly currency: Currency;
  /** How long a hosted checkout stays payable. */
  readonly checkoutLifetimeMs: number;
  /** Calls a minute that the provider allows on each endpoint; 0 for no limit. */
  readonly callsPerMinute: Record<PacedCall, number>;

  /** `returnUrl` has no query; the payer comes back to it with `?reference=`. */
  openCheckout(request: ChargeRequest & { returnUrl: string }): Promise<Pending | CallFailure>;
  sendPrompt?(request: ChargeRequest & { phone: string }): Promise<ChargeAnswer>;
  chargeCard?(request: ChargeRequest & { token: string; returnUrl: string }): Promise<ChargeAnswer>;
  /** A card that the provider does not know counts as forgotten. */
  forgetCard?(token: string): Promise<Answer<null>>;

  lookUp(payment: PaymentLocator): Promise<LookupAnswer>;
  /** Every payment made in a span of time that took money. */
  listPaid?(span: { from: Date; to: Date }, cursor: string | null): Promise<Answer<PaidPage>>;

  refund(request: RefundRequest): Promise<Answer<GatewayRefund>>;
  listRefunds(payment: PaymentLocator): Promise<Answer<GatewayRefund[]>>;
  /** Every dispute opened in a span of time. */
  listDisputes?(
    span: { from: Date; to: Date },
    cursor: string | null,
  ): Promise<Answer<DisputePage>>;

  readWebhook(body: Uint8Array, headers: RequestHeaders, now: Date): WebhookReading;
}
